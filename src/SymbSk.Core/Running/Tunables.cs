using System.Runtime.CompilerServices;

namespace SymbSk;

/// <summary>
/// Every number that steers the solver, as (default, least, most, reason). None may change an answer or the validity of
/// evidence anywhere in its range, and the random tests draw from these ranges. Work is in the units of <see cref="Budget"/>.
/// </summary>
internal static class Tunables
{
    private static readonly List<Tunable> Rows = [];

    // The race
    public static readonly Tunable WorkBetweenChecks = Define(4096, 1, 1 << 16,
        "A limit is noticed within microseconds, and looking costs nothing.");
    public static readonly Tunable FirstTurn = Define(1 << 18, 1, 1 << 22,
        "The least work in a turn, a few milliseconds: easy formulas end before any switch.");
    public static readonly Tunable TurnsPerDoubling = Define(8, 1, 64,
        "A turn is this part of the work so far, so that switches grow rare and shares stay fair.");
    public static readonly Tunable GatedShare = Define(10, 1, 1000,
        "Engines run on recovered gates if those define more than one existential in this many.");
    public static readonly Tunable FirstPassWork = Define(64, 0, 10_000,
        "For each literal: about what one pass of the rules takes, and so the longest that the engines on gates wait for it.");
    public static readonly Tunable SimplificationWork = Define(60_000_000, 0, 1_000_000_000,
        "Past this, a second or two, the other engines get the formula as it then is, and polishing goes on.");
    public static readonly Tunable ExpansionWork = Define(4_000_000, 0, 100_000_000,
        "A DQBF that takes more to expand into a QBF would be too large to gain by it.");
    public static readonly Tunable RestartingGain = Define(10, 1, 1000,
        "Engines start again on a view that is smaller than their own by more than one part in this many.");
    public static readonly Tunable PaceRange = Define(4, 1, 100,
        "The most by which reported progress multiplies or divides a share, since it can mislead.");
    public static readonly Tunable PacePatience = Define(8_000_000, 0, 1_000_000_000,
        "Work that an engine may do without progress before its share begins to shrink.");
    public static readonly Tunable StuckWork = Define(32_000_000, 0, 2_000_000_000,
        "About a second for each unit of its share. An entrant that has had more, and got no further in the last half, leaves.");
    public static readonly Tunable ListedMoves = Define(1000, 0, 1_000_000,
        "Most formulas that expansion or abstraction decides take fewer first moves than this.");
    public static readonly Tunable ConflictsPerMove = Define(2, 0, 100,
        "Beyond that many moves, an engine that has had fewer conflicts for each is only listing them.");
    public static readonly Tunable NarrowWidth = Define(32, 0, 100,
        "Diagrams over so few variables are seldom too large.");
    public static readonly Tunable DecomposingWork = Define(2_000_000, 0, 100_000_000,
        "A formula whose tree decomposition takes longer to find is taken to be wide.");
    public static readonly Tunable LargeInput = Define(2_000_000, 0, 1_000_000_000,
        "Literals from which the engines would take hundreds of megabytes just to load the clauses.");
    public static readonly Tunable SplittingDelay = Define(20_000_000, 0, 1_000_000_000,
        "About half a second on the whole formula before spare threads take its halves.");

    // Positions
    public static readonly Tunable MoveVariables = Define(16, 0, 32,
        "A universal block with more variables has too many moves to search, and an ending with more too many to work out.");
    public static readonly Tunable TriedVariables = Define(8, 0, 10,
        "Up to this many, all values of a block are tried; it is also the most that can name a square.");
    public static readonly Tunable UnsplitContents = Define(2, 0, 8,
        "An ending with more contents under a guard is worked out case by case; fewer are cheaper to try out.");
    public static readonly Tunable UnrollingConflicts = Define(1000, 0, 100_000,
        "The facts about one move that SAT is asked for are local, and fall at once or not at all.");
    public static readonly Tunable UnrollingWork = Define(200_000_000, 0, 2_000_000_000,
        "Some seconds for reading a circuit as a game; listing the paths across a Hex board takes most of them.");
    public static readonly Tunable UnrolledVariables = Define(1024, 0, 10_000,
        "Each move costs a pass over the circuit, and a game that can be searched has far fewer variables than this.");
    public static readonly Tunable StagesPerBlock = Define(3, 1, 100,
        "With more, the blocks hold states and not just moves, and the search keeps its small share.");
    public static readonly Tunable PositionSignals = Define(1024, 0, 4096,
        "A wider position is hardly one: it holds the history, and is never met twice.");
    public static readonly Tunable ListedPositions = Define(50_000, 0, 10_000_000,
        "A strategy's trees are grown on this many positions of a stage in a few hundredths of a second, however few the results.");
    public static readonly Tunable RecentResults = Define(16, 0, 4096,
        "Results per stage that are tried on positions other than their own.");
    public static readonly Tunable FirstPositions = Define(2000, 1, 100_000,
        "Positions before the search first starts again, with what it has learned about moves.");
    public static readonly Tunable RestartGrowth = Define(4, 2, 100,
        "Each restart comes after this many times the positions so far; more frequent ones abandon proofs that are half done.");
    public static readonly Tunable GameTurns = Define(4, 1, 100,
        "With so many small universal moves a circuit is slow to learn play by play, so the search starts at its later share.");
    public static readonly Tunable MeetingPositions = Define(200, 1, 1_000_000,
        "Once so many positions were reached a second time, the formula is a game, and the search gets its later share.");
    public static readonly Tunable WalkingDelay = Define(2_000_000, 0, 1_000_000_000,
        "Work that SAT gets for a game's strategy before its positions are walked; most checks end sooner.");
    public static readonly Tunable WalkedPositions = Define(1000, 0, 100_000,
        "Positions per gate of the strategy past which plays are not meeting, and SAT takes over again.");

    // Symbolic rules
    public static readonly Tunable CarefulGrowth = Define(16, 0, 64,
        "The most weight that one elimination may add and still leave a better formula for others.");
    public static readonly Tunable CarefulLength = Define(24, 2, 100,
        "Longer resolvents propagate too seldom to be worth a variable.");
    public static readonly Tunable CarefulSetNodes = Define(96, 1, 1024,
        "Larger index sets cost the other engines more clauses than merging saves.");
    public static readonly Tunable CompleteSetNodes = Define(1024, 1, 1 << 16,
        "The same once simplification is over, where only the time of BDD operations counts.");
    public static readonly Tunable EliminationPartners = Define(40, 1, 1000,
        "A variable with more clauses of both signs has too many resolvents to try.");
    public static readonly Tunable EliminationClauses = Define(2000, 2, 100_000,
        "Nor is one tried with more clauses in all, since each try reads them.");
    public static readonly Tunable SubsumptionScan = Define(4000, 0, 100_000,
        "Reading longer occurrence lists for each new clause would be quadratic.");
    public static readonly Tunable BlockingPartners = Define(200, 0, 10_000,
        "A clause is seldom blocked against more partners, and each must be read.");
    public static readonly Tunable ProbeTrail = Define(400, 1, 10_000,
        "A probe stops after this many literals, since most conflicts lie near its start.");
    public static readonly Tunable DefinitionTernaries = Define(24, 0, 200,
        "Halves of if-then-else gates are matched in pairs, which is quadratic.");
    public static readonly Tunable PartlyPureClauses = Define(32, 0, 1000,
        "More clauses with the complement leave next to no scenario in which a literal is pure.");
    public static readonly Tunable CycleLength = Define(4, 2, 8,
        "The index sets of a longer cycle of binary clauses seldom have a scenario in common.");
    public static readonly Tunable CycleVisits = Define(64, 0, 10_000,
        "Literals whose implications one search for a cycle reads, since the paths multiply.");
    public static readonly Tunable SubstitutionCuts = Define(2, 0, 1000,
        "A partial equivalence saves two clauses, and adds one for each that it cuts in two.");
    public static readonly Tunable SplitCandidates = Define(12, 1, 100,
        "Pricing a split reads all that it would double, so only the busiest universals are priced.");
    public static readonly Tunable EquivalenceShare = Define(16, 1, 1000,
        "Finding equivalences can cost more than it gives, and gets one part in this many.");
    public static readonly Tunable ProbingShare = Define(10, 1, 1000,
        "The same for hyper-binary resolution.");
    public static readonly Tunable BlockingShare = Define(4, 1, 1000,
        "The same for blocked clauses.");
    public static readonly Tunable UncollectedNodes = Define(1 << 18, 1, 1 << 22,
        "Below this many BDD nodes a collection frees too little to pay.");
    public static readonly Tunable GroundingSize = Define(12_000_000, 0, 100_000_000,
        "The literals of a grounded formula that the SAT core loads in about a second.");
    public static readonly Tunable ExtendedLength = Define(100, 0, 10_000,
        "A clause that grows longer by hidden and covered literals seldom goes in the end.");
    public static readonly Tunable CoveringWork = Define(10_000_000, 0, 1_000_000_000,
        "A fraction of a second for hidden and covered clauses, which most formulas have few of.");
    public static readonly Tunable EqualityWork = Define(10_000_000, 0, 1_000_000_000,
        "The same for the constants and equivalences that SAT finds.");
    public static readonly Tunable CheapExpansion = Define(2000, 0, 1_000_000,
        "The weight that expanding one universal may add, which eliminations mostly win back.");
    public static readonly Tunable PolishingRounds = Define(8, 0, 100,
        "Rounds end when one gains little, and this bounds the way back through them.");
    public static readonly Tunable BlockedLength = Define(1000, 3, 100_000,
        "A longer clause would be read once for each of its literals, which is quadratic.");

    // Circuit rules
    public static readonly Tunable GuardedClauses = Define(16, 1, 1000,
        "A literal may be a guard if it stands in this many times as many clauses as its complement.");
    public static readonly Tunable ClauseGateWork = Define(10_000_000, 0, 1_000_000_000,
        "A third of a second in a round for gates of unusual shapes, which is enough for thousands.");
    public static readonly Tunable FruitlessWork = Define(4_000_000, 0, 1_000_000_000,
        "A search for equal gates or definitions that has found none for this long seldom finds another.");
    public static readonly Tunable CofactoredGates = Define(32, 0, 10_000,
        "A variable that more gates read is not eliminated, since its function would repeat them.");
    public static readonly Tunable SubstitutionRounds = Define(40, 0, 1000,
        "Each round reads the whole circuit, and the late ones find a variable or two.");
    public static readonly Tunable MatrixSweepingWork = Define(15_000_000, 0, 1_000_000_000,
        "About half a second, since most equal gates lie near the inputs and come first.");
    public static readonly Tunable DefinitionGates = Define(2000, 0, 1_000_000,
        "Gates that definitions may add beyond doubling the circuit.");

    // Words
    public static readonly Tunable WordRewritingWork = Define(40_000_000, 0, 1_000_000_000,
        "Each round is a pass over the matrix. Past this, about a second, the circuit rules find the remaining equations.");
    public static readonly Tunable WordLeadWork = Define(4_000_000, 0, 100_000_000,
        "A tenth of a second, in which terms decide most of what they decide at all.");
    public static readonly Tunable TermWork = Define(100_000, 0, 10_000_000,
        "For one new instance: a millisecond or two, in which all terms of one operator over the goal's variables are tried.");
    public static readonly Tunable TermWorkGrowth = Define(128, 1, 10_000,
        "At most this many times as much goes into every search whose number is a power of two.");
    public static readonly Tunable EasyWordConflicts = Define(300, 1, 100_000,
        "A query that takes more is tried without its products and in small numbers, where it has a model at once or not at all.");
    public static readonly Tunable AbstractConflicts = Define(20_000, 0, 1_000_000,
        "For a query without its products and quotients, which is one about sums and comparisons.");
    public static readonly Tunable AbstractCheckWork = Define(60_000_000, 0, 2_000_000_000,
        "The same in a check, which has more than those conflicts take.");
    public static readonly Tunable ExhaustionWork = Define(8_000_000, 0, 1_000_000_000,
        "A query over so few bits that all their values are tried in a tenth of a second.");
    public static readonly Tunable InterleavedNodes = Define(2_000_000, 2, 50_000_000,
        "With interleaved words, sums and comparisons stay far below this, and products never do.");
    public static readonly Tunable KeptWordConflicts = Define(5000, 0, 1_000_000,
        "A dialogue's own SAT solver gets this many for a query, before the portfolio does.");
    public static readonly Tunable KeptWordVariables = Define(2000, 0, 1_000_000,
        "Each model costs time for the variables of earlier queries, so beyond twice its first size and this many, it starts anew.");

    // Diagrams
    public static readonly Tunable FirstSifting = Define(1000, 4, 1 << 20,
        "Fewer living nodes than this make any order good enough.");
    public static readonly Tunable SiftingShare = Define(2, 0, 100,
        "Sifting may cost this many times the other work on diagrams.");
    public static readonly Tunable NamedNodes = Define(5000, 1, 1 << 24,
        "A gate with a larger diagram gets a name, so that variables can go before it is written out.");
    public static readonly Tunable MostNodes = Define(1 << 25, 1 << 16, 1 << 29,
        "About 750 MB, past which one operation takes longer than most whole runs.");
    public static readonly Tunable ColumnNodes = Define(1 << 19, 1 << 12, 1 << 29,
        "A fixed order that needs more nodes is a bad one, and each more doubles the time that it takes to find that out.");
    public static readonly Tunable OfferedNodes = Define(20_000, 0, 1 << 24,
        "Larger diagrams make a circuit on which SAT does worse than on the blocks that they replace.");
    public static readonly Tunable LastBlockHeadStart = Define(2_000_000, 0, 1_000_000_000,
        "Work that SAT has on the last block before elimination joins in, since it mostly needs no more.");
    public static readonly Tunable LastBlockConflicts = Define(500, 1, 100_000,
        "Conflicts in each of SAT's rounds there, after which it has lost little by starting its search again.");
    public static readonly Tunable LastBlockNodes = Define(1 << 20, 16, 1 << 29,
        "Past this the last block is left to SAT, which one long operation would keep waiting.");
    public static readonly Tunable BoundedSets = Define(16, 1, 100,
        "Bounds pass between each pair of dependency sets, and many sets leave too much to guess.");
    public static readonly Tunable RepliedParts = Define(4, 1, 1000,
        "A conjunct with more parts that read other existentials is left out, which only weakens a bound.");
    public static readonly Tunable FreeSifting = Define(2_000_000, 0, 1_000_000_000,
        "Sifting beyond its share, since a good order is cheap to find while diagrams are small.");

    // Search and abstraction
    public static readonly Tunable SearchRestarts = Define(100, 1, 10_000,
        "Conflicts per unit of Luby's sequence between restarts.");
    public static readonly Tunable SearchForgetting = Define(2000, 1, 100_000,
        "Conflicts between halvings of the learned constraints, which keep propagation quick.");
    public static readonly Tunable LookaheadSize = Define(2_000_000, 0, 100_000_000,
        "Blocks times clauses, beyond which the whole matrix in every block costs too much.");

    // Incremental solving
    public static readonly Tunable HeadStart = Define(50, 0, 10_000,
        "Work for each gate that the kept engine does alone: about what the portfolio takes to load and simplify it.");
    public static readonly Tunable ScenarioPatience = Define(1, 0, 100,
        "A kept play may cost this many times what finding one does, before it goes dormant for lack of use.");
    public static readonly Tunable RebuildingWork = Define(30, 0, 1000,
        "Making a variable or meeting a conflict again costs about as much as giving this many dead variables a value.");
    public static readonly Tunable KeptShare = Define(24, 1, 100,
        "The kept engine's share in a race, about half of all, since only its work serves the later calls.");
    public static readonly Tunable TrustRange = Define(16, 1, 100,
        "The most by which earlier races multiply or divide the head start, since the next formula may be different.");

    // Expansion and arbiters
    public static readonly Tunable CarriedPlays = Define(200, 0, 100_000,
        "The plays that expansion takes along to a better view. Older ones mostly beat moves that it would not make again.");
    public static readonly Tunable ConflictsOfHardMove = Define(12, 0, 1000,
        "Where first moves take fewer conflicts, SAT's own replies do better than extreme ones.");
    public static readonly Tunable ExtremeConflicts = Define(100, 1, 100_000,
        "A variable that takes more conflicts to flip in a reply keeps its value.");
    public static readonly Tunable PlaysPerTaken = Define(8, 1, 1_000_000,
        "Expansion finds so many plays itself for each that it takes from another engine.");
    public static readonly Tunable KeptInstances = Define(32, 0, 1000,
        "An inner block with no more instances than this never starts afresh.");
    public static readonly Tunable KeptGates = Define(20_000, 0, 1_000_000,
        "Nor does one with no more gates than this beyond four copies of the matrix.");
    public static readonly Tunable ForcingConflicts = Define(50, 1, 10_000,
        "A value that the matrix forces is found at once, or is not worth the search.");
    public static readonly Tunable DefinitionConflicts = Define(1000, 1, 100_000,
        "A definition with a longer proof has too large an interpolant to help.");
    public static readonly Tunable DefinitionWork = Define(40_000_000, 0, 1_000_000_000,
        "About a second for all definitions, so that many variables cannot stall the start.");
    public static readonly Tunable VerifierSlack = Define(2000, 0, 100_000,
        "Variables of discarded candidates that a small verifier carries before it starts afresh.");
    public static readonly Tunable CoreReductions = Define(8, 0, 1000,
        "Each try to drop a literal from a core is a SAT call, which mostly assigns the whole matrix.");
    public static readonly Tunable SamplingDelay = Define(32, 0, 1000,
        "Counterexamples before any sampling, since most refutations need no more.");
    public static readonly Tunable Samples = Define(64, 0, 1000,
        "Enough random plays for a tree to find the few inputs that matter.");
    public static readonly Tunable SamplingWork = Define(2_000_000, 0, 100_000_000,
        "Each sample copies the matrix, so a large one gets fewer.");

    // Matching
    public static readonly Tunable MatchingWork = Define(30_000_000, 0, 1_000_000_000,
        "Enough to align two 16-bit multipliers, whose gates all look alike, twice over.");
    public static readonly Tunable PlaysPerWonGuess = Define(8, 1, 1000,
        "A guess that wins fewer than one in so many random plays is no better a start than none.");

    // Synthesis
    public static readonly Tunable SettlingWork = Define(1_500_000, 0, 1_000_000_000,
        "A tenth of a second each for unate and for uniquely defined outputs; the methods find the rest sooner.");
    public static readonly Tunable SettledGates = Define(20_000, 0, 10_000_000,
        "In a larger relation that work is gone after a few SAT calls.");
    public static readonly Tunable SettlingConflicts = Define(100, 1, 100_000,
        "An output that is hard to prove unate leaves a constant that is as hard to check.");
    public static readonly Tunable FirstAttempt = Define(50_000, 1, 1_000_000,
        "Work for each method's first try at a small part, about a millisecond.");
    public static readonly Tunable SmallPartWork = Define(200_000, 0, 100_000_000,
        "A part that takes more is worth a thread for each method.");
    public static readonly Tunable CasesShare = Define(2, 1, 100,
        "Constant cases are cheap and always succeed in the end, so they never sit out.");
    public static readonly Tunable CopiesShare = Define(2, 0, 100,
        "Cases that copy signals succeed within a few, or not at all.");
    public static readonly Tunable PlainCases = Define(2, 0, 1000,
        "Cases beyond one for each copied signal, after which copying is given up.");
    public static readonly Tunable RepairShare = Define(2, 0, 100,
        "Repair gives the smallest circuits.");
    public static readonly Tunable AlternativesShare = Define(2, 0, 100,
        "It leaves at once unless the part is a disjunction.");
    public static readonly Tunable DiagramsShare = Define(2, 0, 100,
        "Diagrams succeed where the part is narrow.");
    public static readonly Tunable CofactorsShare = Define(2, 0, 100,
        "Cofactors succeed where the outputs are few.");
    public static readonly Tunable GateWork = Define(300, 0, 100_000,
        "A gate costs far more to shrink and to check than to make, and billing that lets a smaller circuit win first.");
    public static readonly Tunable CofactorGates = Define(2_000_000, 0, 100_000_000,
        "A larger circuit could not be checked.");
    public static readonly Tunable GuessingWork = Define(1_500_000, 0, 1_000_000_000,
        "Each sample is a SAT call, so a large relation gets fewer.");
    public static readonly Tunable GuessDepth = Define(3, 0, 8,
        "A deeper tree fits a hundred samples by chance.");
    public static readonly Tunable LemmaReductions = Define(16, 0, 1000,
        "Each try to drop a reason from a lemma is a SAT call.");
    public static readonly Tunable TotalityWork = Define(100_000_000, 0, 2_000_000_000,
        "A few seconds for showing that every input has a solution; the functions are right without that.");
    public static readonly Tunable ShrinkingWork = Define(15_000_000, 0, 2_000_000_000,
        "Under a second for making a synthesized circuit small, which gives nearly all that more would.");
    public static readonly Tunable RewrittenLeaves = Define(4, 2, 6,
        "Functions of more leaves seldom recur, and finding gates for each new one is slow.");
    public static readonly Tunable ShrinkingGain = Define(100, 1, 100_000,
        "A pass is repeated while it saves more than one gate in this many.");

    // Questions
    public static readonly Tunable PortfolioShare = Define(4, 0, 16,
        "The share of whole solves in the race for a condition or an optimum. They cost most, and get furthest.");
    public static readonly Tunable MoveExpansionShare = Define(4, 0, 16,
        "That of the kept expansion for the moves that are asked about.");
    public static readonly Tunable OtherExpansionShare = Define(2, 0, 16,
        "That of the kept expansion for the other moves, which ends first where those are few.");
    public static readonly Tunable RegionsShare = Define(2, 0, 16,
        "That of the kept expansion with cubes over gates, which are fewer but tell no bounds.");
    public static readonly Tunable ProjectionShare = Define(3, 0, 16,
        "That of elimination on BDDs, which alone copes with billions of cubes.");
    public static readonly Tunable EquationsShare = Define(3, 0, 16,
        "That of solving equations, which leaves at once where both players have variables.");
    public static readonly Tunable CoreGuidedShare = Define(2, 0, 16,
        "That of raising an optimum's lower bound by cores, which does the counting that SAT is bad at.");
    public static readonly Tunable QuestionHeadStart = Define(500_000, 0, 100_000_000,
        "Work that the first method does alone, since most questions end within it.");
    public static readonly Tunable MinimizingWork = Define(50_000, 0, 100_000_000,
        "For showing that a core of penalties can do without one of them; small cores give small sums.");
    public static readonly Tunable RefiningConflicts = Define(20_000, 0, 1_000_000,
        "For finding the conjuncts that a refutation needs; past this all stay.");
    public static readonly Tunable WideningConflicts = Define(2000, 0, 1_000_000,
        "For showing that a strategy wins without some literal of its move; past this the literal stays.");
    public static readonly Tunable PivotLiterals = Define(3, 0, 100,
        "Kept variables that may be fixed to make an equation solvable. More would leave a region too small to be of use.");
    public static readonly Tunable ConditionWork = Define(60_000_000, 0, 2_000_000_000,
        "A second or two for finding a relation's condition in a small form, after which synthesis keeps its own.");
    public static readonly Tunable MostConditionClauses = Define(100_000, 0, 10_000_000,
        "A condition that needs more clauses is written with variables for its gates.");

    // Evidence
    public static readonly Tunable CopyingWork = Define(3_000_000, 0, 100_000_000,
        "A tenth of a second in search of a strategy that only copies; where there is none, a few plays mostly show it.");
    public static readonly Tunable CopyingWorkPerGate = Define(5000, 0, 100_000,
        "The same for each gate of the strategy at hand, since little can be saved on a small one.");
    public static readonly Tunable AllCopies = Define(8, 0, 64,
        "A variable that sees no more of the opponent's than this may copy any of them, whatever its role.");
    public static readonly Tunable MostTriedWork = Define(500_000_000, 0, 500_000_000,
        "Work, a few seconds' worth, up to which a check may simply try every play.");
    public static readonly Tunable TryingDelay = Define(1_000_000, 0, 1_000_000_000,
        "The least work that the other methods get before every play is tried.");
    public static readonly Tunable DiagramDelay = Define(2_000_000, 0, 1_000_000_000,
        "Work that SAT gets for a strategy without lemmas before diagrams are tried; most checks end sooner.");
    public static readonly Tunable DiagramCheckWork = Define(10_000_000, 0, 1_000_000_000,
        "Diagrams in an order that nobody has tuned stay small or explode, and half a second tells which.");
    public static readonly Tunable ReductionLookahead = Define(32, 1, 1000,
        "Reductions compared at each step of ordering them, which keeps extraction linear.");
    public static readonly Tunable CareWork = Define(10_000_000, 0, 1_000_000_000,
        "A few tenths of a second for using the don't cares of a proof, whose diagrams may explode.");
    public static readonly Tunable CareWorkPerGate = Define(2000, 0, 100_000,
        "A small circuit has little to gain, and gets less.");
    public static readonly Tunable SweepingConflicts = Define(200, 1, 100_000,
        "Equal gates are mostly easy to prove so, and the hard pairs are left apart.");
    public static readonly Tunable SweepingVariables = Define(20_000, 1, 1_000_000,
        "A satisfiable call assigns all that was ever encoded, so the solver is renewed here.");
    public static readonly Tunable SweepingWork = Define(50_000_000, 0, 1_000_000_000,
        "About a second, for certificates that are kept and used, not just checked.");
    public static readonly Tunable ScreeningWork = Define(10_000_000, 100_000, 1_000_000_000,
        "A fraction of a second, which is enough to find the fault in a small strategy.");
    public static readonly Tunable LemmaSignals = Define(8_000_000, 0, 100_000_000,
        "Past this many literals, some 50 MB of a file, a certificate gets no more lemmas for single steps.");
    public static readonly Tunable StepwiseLinks = Define(5_000_000, 0, 10_000_000,
        "A DQRAT refutation of up to so many resolutions spells each out, since dqrat-check can miss a unit.");
    public static readonly Tunable SmallQuery = Define(1000, 0, 100_000,
        "Conflicts on one lemma before variables are eliminated, which the next lemmas would only bring back.");
    public static readonly Tunable PlainPasses = Define(4, 0, 100,
        "Passes of unit propagation over the clauses as they are, before a clausal proof brings in gates.");
    public static readonly Tunable HardestLemma = Define(25_000, 0, 1_000_000,
        "Conflicts on one lemma, a few seconds, after which the bare functions are likely to be the quicker check.");
    public static readonly Tunable MergingDelay = Define(4, 0, 1000,
        "Work on one lemma, for each gate, before the gates that its case makes equal are merged.");
    public static readonly Tunable KeptLinks = Define(8_000_000, 0, 100_000_000,
        "Resolutions that a check keeps, at 8 bytes each, in the hope that most need no replay.");
    public static readonly Tunable SoloCheckWork = Define(2_000_000, 0, 100_000_000,
        "A check that ends within this work, a few hundredths of a second, starts no other thread.");

    // Forests
    public static readonly Tunable FlatNodes = Define(10_000, 0, 1_000_000,
        "A flat forest of more nodes, and more than its circuit has gates, is harder to read and to check than layers.");
    public static readonly Tunable FlatWork = Define(60_000_000, 0, 1_000_000_000,
        "A second or two. A flat forest that takes longer is seldom small.");
    public static readonly Tunable FlatPeak = Define(8, 1, 100,
        "Diagrams under way may be this many times larger than a small forest, before layers take over.");
    public static readonly Tunable LayerNodes = Define(16, 3, 1000,
        "A diagram of more nodes is cut. This many are read at a glance, and checked almost as their gates are.");
    public static readonly Tunable FirstForestSifting = Define(2048, 4, 1 << 20,
        "Live nodes at which a growing forest is first sifted, and then at each doubling.");
    public static readonly Tunable ForestSiftingWork = Define(20_000_000, 0, 1_000_000_000,
        "One sifting ends here, after the variables with the most nodes, which give most of the gain.");
    public static readonly Tunable BackChainingWork = Define(10_000_000, 0, 1_000_000_000,
        "A log whose backward steps take more on diagrams is undone on gates, where only what is read is built.");
    public static readonly Tunable ClauseCheckWork = Define(1_000_000, 1, 1_000_000_000,
        "Diagrams check a flat forest for this long before SAT has a turn; each turn is then twice the last.");
    public static readonly Tunable FreedomWork = Define(30_000_000, 0, 1_000_000_000,
        "About a second for finding exactly where either value wins; past it, gates find a part of that.");
    public static readonly Tunable GapGates = Define(32, 0, 100_000,
        "A gap that takes more gates to describe explains nothing, and slows the check; its function stays total.");

    // The SAT core
    public static readonly Tunable SatCoreGlue = Define(2, 1, 10,
        "Learned clauses up to this glue stay for good.");
    public static readonly Tunable SatMiddleGlue = Define(6, 1, 30,
        "Those up to this glue survive one idle round.");
    public static readonly Tunable SatVivifiedGlue = Define(6, 0, 30,
        "Only clauses that are likely to stay are worth shortening.");
    public static readonly Tunable SatMinimizationDepth = Define(200, 0, 1000,
        "Deeper reasons seldom remove a literal, and the search for them recurses.");
    public static readonly Tunable SatFirstMode = Define(1000, 1, 100_000,
        "Conflicts before the first stable phase, which easy calls should never reach.");
    public static readonly Tunable SatStableRestarts = Define(512, 1, 10_000,
        "Conflicts per unit of Luby's sequence in the stable mode, whose point is long runs.");
    public static readonly Tunable SatRestartMargin = Define(15, 0, 100,
        "Percent by which recent glue must exceed the average for a focused restart.");
    public static readonly Tunable SatFirstReduction = Define(2000, 1, 100_000,
        "Conflicts before learned clauses are first reduced; fewer slow nothing down.");
    public static readonly Tunable SatReductionStep = Define(600, 1, 10_000,
        "Conflicts between reductions, times the root of their number, so that more is kept later.");
    public static readonly Tunable SatRephasingStep = Define(1000, 1, 100_000,
        "Conflicts between changes of phases, times their number.");
    public static readonly Tunable SatEliminationDelay = Define(12, 0, 1000,
        "Ticks of search per literal before variables are eliminated, which easy queries never reach.");
    public static readonly Tunable SatEliminationGrowth = Define(8, 0, 64,
        "The most clauses that eliminating a variable may add, once no cheaper one is left.");
    public static readonly Tunable SatEliminationPartners = Define(100, 1, 10_000,
        "A variable with more clauses of one sign has too many resolvents to try.");
    public static readonly Tunable SatResolventLength = Define(50, 2, 1000,
        "Longer resolvents cost more than the variable that they save.");
    public static readonly Tunable SatWalkingShare = Define(16, 1, 1000,
        "Local search helps few queries, and gets one tick in this many.");

    public static IReadOnlyList<Tunable> All => Rows;

    private static Tunable Define(int value, int least, int most, string reason, [CallerMemberName] string name = "")
    {
        Rows.Add(new Tunable(Rows.Count, name, value, least, most, reason));
        return Rows[^1];
    }
}
