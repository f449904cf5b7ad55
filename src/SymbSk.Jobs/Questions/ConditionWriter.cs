using SymbSk.SmtLib;
using SymbSk.Solving;
using SymbSk.Solving.Questions;
using SymbSk.Solving.Reporting;
using SymbSk.Words;

namespace SymbSk.Jobs;

/// <summary>Writes a condition in the format that a file's extension names.</summary>
/// <param name="run">Holds the file's piece.</param>
/// <param name="open">Has the kept variables' names.</param>
/// <param name="small">The condition's forms.</param>
/// <param name="circuit">Its gates, with those names.</param>
/// <param name="verifier">If there is one, a file that can be read back is published only if it is the same function.</param>
internal sealed class ConditionWriter(Run run, OpenFormula open, SmallCondition small, CircuitCertificate circuit, Verifier? verifier)
{
    private static readonly string[] FormulaExtensions = [".cnf", ".qdimacs", ".qcir", ".smt2"];

    public static void Reserve(Run run, string path, CertificateOptions options)
    {
        var extension = OutputFile.Extension(path);
        if (CertificateFiles.Extensions.Except(FormulaExtensions).Contains(extension))
        {
            run.Outputs.ReserveCertificates([path], options);
            return;
        }

        if (!FormulaExtensions.Contains(extension))
        {
            var known = string.Join(' ', CertificateFiles.Extensions.Union(FormulaExtensions));
            throw new UsageException($"{path}: a condition is written as one of {known}");
        }

        options.RequireUse([]);
        run.Outputs.Reserve(PieceKind.Formula, path);
    }

    public void Write(string path, CertificateOptions options)
    {
        switch (OutputFile.Extension(path))
        {
            case ".smt2":
                Write(path, () => (OutputFile.AsText(writer => WriteSmtLib(options.Words, writer)), ReadBack: null));
                break;
            case ".qcir":
                Write(path, () => (FormulaWriter.Writer(AsGates(), path), read => CircuitOf(read, name => name)));
                break;
            case ".cnf" or ".qdimacs":
                Write(path, AsClauses);
                break;
            default:
                Certificate Form() => CertificateFiles.NeedsDiagrams(path) ? AsForest(options) : circuit;
                new CertificateWriter(run, new StrategyForms(Form) { IsCondition = true }, options, verifier).Write([path]);
                break;
        }
    }

    private static CircuitCertificate CircuitOf(Formula read, Func<string, string> meaning) => new(
        Answer.Unknown,
        [.. Variable.Range(read.Names.Count).Select(variable => meaning(read.Names[variable]))],
        ["condition"],
        read.Circuit.Aig,
        [read.Circuit.Matrix]);

    private void Write(string path, Func<(Action<Stream> Write, Func<Formula, CircuitCertificate>? ReadBack)> prepare) =>
        run.Pieces.Attempt(path, () =>
        {
            var (write, readBack) = prepare();
            if (verifier is not null && readBack is not null)
            {
                verifier.Write(path, write, draft => readBack(Verifier.ReadBack(() => Formula.Read(draft))));
            }
            else
            {
                run.Outputs.Write(path, write);
            }

            run.Pieces.Deliver(path, isVerified: verifier is not null && readBack is not null);
            if (verifier is not null && readBack is null)
            {
                run.Notes.Enqueue($"{path} holds the verified condition, but cannot be checked itself");
            }
        });

    private void WriteSmtLib(bool inWords, TextWriter writer)
    {
        List<Word> WordsOf(IReadOnlyList<string> names) =>
            inWords || circuit.IsOverWords() ? circuit.WordsOf(names) : [.. names.Select(Word.Boolean)];
        SmtText.WriteCondition(new WordFunctions(circuit, WordsOf, run.NewBudget()), writer);
    }

    private Forest AsForest(CertificateOptions options)
    {
        var places = open.Kept.Index().ToDictionary(pair => pair.Item, pair => pair.Index);
        var rails = Rails.Of(small.Diagram?.ToPredicate().ToCircuit(open, open.Kept) ?? circuit);
        var start = small.Diagram?.Order.Select(variable => places[variable]).ToArray();
        return run.Measure(Phase.Building, "the forest", budget => ForestBuilder.Build(rails, options.Shape(rails.Inputs), budget, start));
    }

    private Formula AsGates()
    {
        var count = open.Kept.Length;
        var gates = new Circuit(new Prefix(new int[count]), circuit.Aig, circuit.Functions[0]);
        return new Formula(gates, new Names([.. circuit.Inputs])) { FreeCount = count };
    }

    /// <summary>Clauses over the kept variables alone if those are few enough, and else with a variable for each gate.</summary>
    private (Action<Stream>, Func<Formula, CircuitCertificate>?) AsClauses()
    {
        var gates = AsGates();
        var numbers = Variable.Range(open.Kept.Length).Select(gates.Numbers.Number).ToArray();
        var cubes = small.Diagram?.CoverOfComplement(run.Options.Tuning[Tunables.MostConditionClauses]);
        if (cubes is null)
        {
            var encoded = new Formula(gates.Circuit, gates.Names) { Shown = numbers };
            return (stream => FormulaWriter.WriteDimacs(encoded, stream, withPrefix: false), null);
        }

        var places = open.Kept.Index().ToDictionary(pair => pair.Item, pair => new Variable(pair.Index));
        var clauses = ClauseList.Of(cubes.Select(cube => cube.Select(literal => ~literal).Order().ToArray()))
            .Renamed(variable => places[variable]);
        var formula = new Formula(new Cnf(gates.Prefix, clauses), gates.Names) { Shown = numbers };
        var names = numbers.Zip(circuit.Inputs).ToDictionary(pair => $"{pair.First}", pair => pair.Second);
        return (stream => FormulaWriter.WriteDimacs(formula, stream, withPrefix: false), read => CircuitOf(read, number => names[number]));
    }
}
