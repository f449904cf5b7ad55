namespace SymbSk.Tests.Checking.Forgery;

/// <summary>
/// Takes one step of a script with no regard for its conditions, on a true DQBF whose matrix spells out its Skolem functions. Truth
/// tables say whether the step claims something false in some play. If so, honest steps go on from there to a contradiction, so a
/// checker that overlooked the step would call the formula false.
/// </summary>
internal sealed class ScriptForger
{
    private const int Universals = 3, Existentials = 3, Plays = 1 << Universals, AllPlays = (1 << Plays) - 1;

    /// <summary>A diagram is a truth table over this many variables of the script.</summary>
    private const int Width = 4, Points = 1 << Width, AllPoints = (1 << Points) - 1;

    private readonly Random random;
    private readonly Formula formula;
    private readonly Refutation refutation = new(Universals + Existentials);
    private readonly List<int> inputValues = [0xAA, 0xCC, 0xF0];
    private readonly List<Result> variables = [];
    private readonly List<Result> results = [];
    private readonly Operand matrix;

    public ScriptForger(Random random)
    {
        this.random = random;
        var aig = new Aig();
        var sets = new Variable[Universals + Existentials][];
        var equations = new List<Signal>();
        for (var index = Universals; index < sets.Length; index++)
        {
            sets[index] = [.. Variable.Range(Universals).Where(_ => random.Next(2) == 0)];
            var function = sets[index].Select(aig.Input)
                .Aggregate(Signal.Of(Coin), (rest, input) => Coin ? aig.Xor(rest, input) : aig.Or(rest, input));
            inputValues.Add(Evaluate(aig, function));
            equations.Add(~aig.Xor(aig.Input(new Variable(index)), function));
        }

        formula = new Formula(new Circuit(Prefix.FromDependencies(sets), aig, aig.All([.. equations])), Names.Counting(sets.Length));
        matrix = Script.AddLemma(new AigCopier(aig, Aig, Aig.Input).Copy(formula.Circuit.Matrix));
        for (var index = 0; index < Width; index++)
        {
            var meaning = index < 2 ? Universal() : Coin ? Input() : AnySignal();
            variables.Add(new Result(Script.Add(ScriptRule.Variable, [], meaning), Column(index), meaning, meaning));
        }

        results.AddRange(variables);
        for (var count = random.Next(5); count > 0; count--)
        {
            results.Add(HonestStep());
        }
    }

    private bool Coin => random.Next(2) == 0;

    private Aig Aig => refutation.Aig;

    private Script Script => refutation.Script;

    /// <summary>The kind is a rule's name, or "Reduce" or "Reduce by equations" for the rules' forms with a signal.</summary>
    public void Run(string kind, Tally tally)
    {
        var isUnjustified = kind switch
        {
            "And" => Exploit(Named(ScriptRule.And, [Any(), Any()], tables => tables[0] & tables[1])),
            "Ite" => Exploit(Named(ScriptRule.Ite, [Any(), Any(), Any()], tables => (tables[0] & tables[1]) | (~tables[0] & tables[2]))),
            "Reduce" => Exploit(Exists(reduces: true)),
            "Compose" => Exploit(Compose()),
            "Substitute" or "Reduce by equations" => Exploit(Substitute(reduces: kind != "Substitute")),
            "Conclude" => Claim(ScriptRule.Conclude, Coin ? Any() : ~And(Any(), Any())),
            "Hold" => Claim(ScriptRule.Hold, Any()),
            "Lemma" => Exploit(AnySignal(), AnySignal()),
            "Instance" => Coin ? InstanceWithOtherCopies() : InstanceAfterPlay(),
            "Walk" => Walk(),
            "Resolve" => Resolve(),
            _ => Play(),
        };
        string verdict;
        try
        {
            var result = RefutationChecker.Check(formula, refutation, Budget.Unlimited);
            Assert.AreEqual(Validity.Invalid, result.Validity);
            verdict = result.Message;
        }
        catch (RejectionException rejection)
        {
            verdict = rejection.Message;
        }

        var isAccepted = verdict == "the refutation ends without a contradiction";
        Assert.IsFalse(isUnjustified && isAccepted, "The steps after the forged one should reach a contradiction.");
        tally.Unjustified += isUnjustified ? 1 : 0;
        tally.Accepted += isAccepted ? 1 : 0;
    }

    private static int Column(int index) => Enumerable.Range(0, Points).Sum(point => (point >> index & 1) << point);

    /// <summary>The table whose value at each point is that of the given one at another.</summary>
    private static int Moved(int table, Func<int, int> move) =>
        Enumerable.Range(0, Points).Sum(point => (table >> move(point) & 1) << point);

    private static int Cofactor(int table, int index, bool value) =>
        Moved(table, point => value ? point | (1 << index) : point & ~(1 << index));

    private Signal Universal() => Aig.Input(new Variable(random.Next(Universals)));

    private Signal Input() => Aig.Input(new Variable(random.Next(Universals + Existentials))) ^ Coin;

    private Signal AnySignal() => random.Next(6) switch
    {
        0 => Signal.Of(Coin),
        1 => Aig.Xor(Input(), Input()),
        2 => Aig.And(Input(), Input()) ^ Coin,
        _ => Input(),
    };

    private Result Any() =>
        results[Math.Max(random.Next(results.Count), random.Next(results.Count))] is var result && Coin ? ~result : result;

    /// <summary>The plays in which a signal is true.</summary>
    private int Evaluate(Aig aig, Signal signal) => (signal.IsNegated ? AllPlays : 0) ^ (signal.IsConstant ? 0
        : aig.IsInput(signal) ? inputValues[aig.VariableOf(signal).Index]
        : Evaluate(aig, aig.Left(signal)) & Evaluate(aig, aig.Right(signal)));

    private Result HonestStep()
    {
        if (random.Next(4) == 0)
        {
            Script.Add(ScriptRule.Order,
                [.. variables.Where(_ => random.Next(6) > 0).OrderBy(_ => random.Next()).Select(own => own.Operand)]);
        }

        return random.Next(4) switch
        {
            0 => Exists(reduces: false),
            1 => Spell(random.Next(AllPoints + 1)),
            _ => And(Any(), Any()),
        };
    }

    private Result And(Result first, Result second) => new(
        Script.Add(ScriptRule.And, [first.Operand, second.Operand]),
        first.Table & second.Table,
        Aig.And(first.Lower, second.Lower),
        Aig.And(first.Upper, second.Upper));

    private Result Spell(int table, int index = 0)
    {
        if (table is 0 or AllPoints)
        {
            return new Result(Operand.True ^ (table == 0), table, Signal.Of(table != 0), Signal.Of(table != 0));
        }

        var (high, low) = (Spell(Cofactor(table, index, true), index + 1), Spell(Cofactor(table, index, false), index + 1));
        var gate = Aig.Ite(variables[index].Lower, high.Lower, low.Lower);
        return new Result(Script.Add(ScriptRule.Ite, [variables[index].Operand, high.Operand, low.Operand], gate), table, gate, gate);
    }

    /// <summary>The gate is the one that the operands' lower bounds give, or nearly that.</summary>
    private Result Named(ScriptRule rule, Result[] operands, Func<int[], int> table)
    {
        var signals = Array.ConvertAll(operands, operand => random.Next(3) == 0 ? AnySignal() : operand.Lower);
        var gate = rule == ScriptRule.And ? Aig.And(signals[0], signals[1]) : Aig.Ite(signals[0], signals[1], signals[2]);
        var step = Script.Add(rule, Array.ConvertAll(operands, operand => operand.Operand), gate);
        return new Result(step, table(Array.ConvertAll(operands, operand => operand.Table)) & AllPoints, gate, gate);
    }

    /// <summary>Often the rest does follow from the conjuncts, so that only what it may see is left to go wrong.</summary>
    private Signal Rest(Result[] conjuncts) => random.Next(3) switch
    {
        0 => AnySignal(),
        1 => Aig.All([.. conjuncts.Select(conjunct => conjunct.Upper)]),
        _ => Signal.False,
    };

    private Result Exists(bool reduces)
    {
        var (first, second) = (Any(), Any());
        int[] quantified = [.. Enumerable.Range(0, Width).Where(index => random.Next(index < 2 ? 2 : 6) == 0)];
        var table =
            quantified.Aggregate(first.Table & second.Table, (rest, index) => Cofactor(rest, index, false) | Cofactor(rest, index, true));
        Signal[] rest = reduces ? [Rest([first, second])] : [];
        var step =
            Script.Add(ScriptRule.Exists, [first.Operand, second.Operand, .. quantified.Select(index => variables[index].Operand)], rest);
        return new Result(step, table, Aig.And(first.Lower, second.Lower), reduces ? rest[0] : Signal.True);
    }

    private Result Compose()
    {
        var (function, index, value) = (Any(), random.Next(Width), Any());
        var table = (value.Table & Cofactor(function.Table, index, true)) | (~value.Table & Cofactor(function.Table, index, false));
        var step = Script.Add(ScriptRule.Compose, [function.Operand, variables[index].Operand, value.Operand]);
        return function with { Operand = step, Table = table };
    }

    private Result Substitute(bool reduces)
    {
        var function = Any();
        int[] replaced = [.. Enumerable.Range(0, random.Next(1, 3)).Select(index => random.Next(4) == 0 ? random.Next(Width) : index)];
        Result Equation(int index) =>
            random.Next(3) == 0 ? Any() : Spell(Column(index) ^ (Coin ? Any().Table : Column(random.Next(Width))));
        var equations = Array.ConvertAll(replaced, Equation);
        int Image(int point) => replaced.Zip(equations).Aggregate(point, (moved, pair) =>
            (moved & ~(1 << pair.First)) | ((Cofactor(pair.Second.Table, pair.First, true) >> point & 1) << pair.First));
        var holds = equations.Aggregate(Signal.True, (all, equation) => Aig.And(all, equation.Lower));
        Signal[] rest = reduces ? [Rest([function, .. equations])] : [];
        var pairs = replaced.Zip(equations).SelectMany(pair => new[] { variables[pair.First].Operand, pair.Second.Operand });
        var step = Script.Add(ScriptRule.Substitute, [function.Operand, .. pairs], rest);
        return new Result(step, Moved(function.Table, Image), Aig.And(function.Lower, holds),
            reduces ? rest[0] : Aig.Or(function.Upper, ~holds));
    }

    private bool Claim(ScriptRule rule, Result result)
    {
        Script.Add(rule, [result.Operand]);
        return Exploit(result.Upper);
    }

    /// <summary>Concludes that the lower bound implies the diagram, and that the upper one, and goes on from whichever is false.</summary>
    private bool Exploit(Result result)
    {
        var spelled = Spell(result.Table);
        Script.Add(ScriptRule.Conclude, [~And(result, ~spelled).Operand]);
        Script.Add(ScriptRule.Conclude, [~And(~result, spelled).Operand]);
        return Exploit(~result.Lower, spelled.Lower) | Exploit(~spelled.Lower, result.Upper);
    }

    /// <summary>States a lemma. If it is false in some play, its instance there contradicts that of the matrix.</summary>
    private bool Exploit(params Signal[] clause)
    {
        var lemma = Script.AddLemma(clause);
        var fails = AllPlays & ~clause.Aggregate(0, (holds, signal) => holds | Evaluate(Aig, signal));
        if (fails != 0)
        {
            refutation.Instantiate([lemma, matrix], LiteralsOf(int.TrailingZeroCount(fails)));
        }

        return fails != 0;
    }

    private static Literal[] LiteralsOf(int play) =>
        [.. Variable.Range(Universals).Select(universal => universal.Is((play >> universal.Index & 1) == 1))];

    /// <summary>An instance is said to speak of the copies for other values, or of the variables themselves.</summary>
    private bool InstanceWithOtherCopies()
    {
        var (given, claimed) = (LiteralsOf(random.Next(Plays)), LiteralsOf(random.Next(Plays)));
        (given, claimed) =
            (Array.FindAll(given, _ => random.Next(4) > 0), Array.FindAll(random.Next(3) == 0 ? given : claimed, _ => random.Next(4) > 0));
        refutation.Instantiate([matrix], given);
        int Under(Literal[] values, int plays) => Enumerable.Range(0, Plays).Sum(play => (plays >> values.Aggregate(
            play, (moved, literal) => literal.IsNegative ? moved & ~(1 << literal.Index) : moved | (1 << literal.Index)) & 1) << play);
        Signal Image(Variable variable)
        {
            if (variable.Index < Universals)
            {
                return Array.FindIndex(given, literal => literal.Variable == variable) is >= 0 and var at
                    ? Signal.Of(!given[at].IsNegative)
                    : Aig.Input(variable);
            }

            var copy = refutation.CopyOf(variable, refutation.AssignmentOf(claimed));
            inputValues.AddRange(claimed.Length == 0 ? [] : [Under(claimed, inputValues[variable.Index])]);
            return copy;
        }

        var instance = new AigCopier(formula.Circuit.Aig, Aig, Image).Copy(formula.Circuit.Matrix);
        refutation.Instantiate([matrix], claimed);
        var holds = Evaluate(Aig, instance);
        var lemma = Script.AddLemma(instance);
        if (holds != AllPlays)
        {
            var play = LiteralsOf(int.TrailingZeroCount(~holds));
            refutation.Instantiate([lemma, matrix], play);
            refutation.Instantiate([matrix], [.. claimed, .. play.ExceptBy(claimed.Select(own => own.Variable), own => own.Variable)]);
        }

        return holds != AllPlays;
    }

    /// <summary>What holds in the one play is taken to hold in all.</summary>
    private bool InstanceAfterPlay()
    {
        var (play, existential) = (random.Next(Plays), new Variable(random.Next(Universals, Universals + Existentials)));
        Script.Add(ScriptRule.Play, [matrix], [.. LiteralsOf(play).SelectMany(literal => new[] { Aig.Input(literal), Signal.True })]);
        return Exploit(Aig.Input(existential.Is((inputValues[existential.Index] >> play & 1) == 1)));
    }

    /// <summary>A play is unjustified if there is none in which each universal has its function's value.</summary>
    private bool Play()
    {
        Signal[] universals = [.. Variable.Range(Universals).OrderBy(_ => random.Next()).Select(Aig.Input)];
        Signal Function() => Coin ? Signal.Of(Coin) : Aig.Input(new Variable(random.Next(Universals, Universals + Existentials))) ^ Coin;
        var functions = Array.ConvertAll(universals, _ => Function());
        Script.Add(ScriptRule.Play, [matrix], [.. universals.Zip(functions).SelectMany(pair => new[] { pair.First, pair.Second })]);
        return universals.Zip(functions)
            .Aggregate(AllPlays, (plays, pair) => plays & ~(Evaluate(Aig, pair.First) ^ Evaluate(Aig, pair.Second))) == 0;
    }

    /// <summary>A game of random moves, in which each input is mostly dealt to some move.</summary>
    private bool Walk()
    {
        var dealt = Variable.Range(Universals + Existentials).Select(Aig.Input).ToLookup(_ => random.Next(25) / 8);
        var (moves, ends) = (new List<Operand>(), new List<(Signal Won, Signal Lost)>());
        for (var move = 0; move < 3; move++)
        {
            var won = move == 2 && Coin ? Aig.Or(AnySignal(), Coin ? Signal.True : AnySignal()) : AnySignal();
            var lost = Coin ? Signal.False : Aig.And(AnySignal(), AnySignal());
            ends.Insert(0, (won, lost));
            moves.Add(Script.Add(ScriptRule.Move, [], [won, lost, .. dealt[move], Coin ? AnySignal() : Signal.True]));
        }

        Script.Add(ScriptRule.Walk, [.. moves]);
        return Exploit(ends.Aggregate(Signal.False, (later, end) => Aig.Or(end.Won, Aig.And(~end.Lost, later))));
    }

    /// <summary>The operands are true lemmas, earlier such steps, or steps without a clause.</summary>
    private bool Resolve()
    {
        Signal[] pool = [Input(), Input(), AnySignal(), AnySignal()];
        Signal[] Clause() => [.. Enumerable.Range(0, random.Next(4)).Select(_ => pool[random.Next(pool.Length)] ^ Coin)];
        bool Holds(Signal[] clause) => clause.Aggregate(0, (plays, signal) => plays | Evaluate(Aig, signal)) == AllPlays;
        var known = Enumerable.Range(0, 12).Select(_ => Clause()).Where(Holds)
            .Select(clause => (Step: Script.AddLemma(clause), Clause: clause)).ToList();
        known.AddRange([.. known.Where(_ => Coin).Select(own => (Script.Add(ScriptRule.Resolve, [own.Step], own.Clause), own.Clause))]);
        var cited = known.Where(_ => Coin).OrderBy(_ => random.Next()).ToList();
        var claimed = cited.Count > 0 && Coin ? Array.FindAll(cited[0].Clause, _ => random.Next(3) > 0) : Clause();
        var stray = random.Next(8) == 0 ? new[] { Any().Operand } : [];
        Script.Add(ScriptRule.Resolve, [.. stray, .. cited.Select(own => own.Step ^ (random.Next(20) == 0))], claimed);
        return Exploit(claimed);
    }

    /// <summary>A step with the diagram and the bounds that its rule gives, whether or not it is justified.</summary>
    private sealed record Result(Operand Operand, int Table, Signal Lower, Signal Upper)
    {
        public static Result operator ~(Result own) => new(~own.Operand, own.Table ^ AllPoints, ~own.Upper, ~own.Lower);
    }
}
