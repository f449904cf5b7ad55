using System.CommandLine;
using System.CommandLine.Parsing;

namespace SymbSk.Commands;

/// <summary>The ways to declare arguments and options, and to read their values once a command's words are parsed.</summary>
/// <remarks>An option that the command does not list has its default value, so the shared ones can be read by all.</remarks>
internal abstract class CommandSyntax
{
    private readonly Option<string[]> exists =
        Option<string[]>("--exists", "FORMULA is an AIGER, BLIF, Verilog or ISCAS circuit: choose these inputs", "A,B*,...");
    private readonly Option<string[]> forall =
        Option<string[]>("--forall", "The opponent's inputs, in order with --exists; '*' takes the rest", "A,B*,...");
    private readonly Option<string[]> goal =
        Option<string[]>("--goal", "What the circuit's outputs must be; by default all 1", "A=0,B=1,...");

    protected Option<string[]> Pins { get; } = Option<string[]>(
        "--given", "Pin these inputs of a circuit that is asked about; else draw what is left after these moves", "A=0,B=1,...");

    /// <summary>For the commands that read circuits.</summary>
    protected Option<string?> Top { get; } = Option<string?>("--top", "The model to read from a BLIF file that has several", "NAME");

    /// <summary>For the commands that write files.</summary>
    protected Option<bool> Force { get; } = Option<bool>("--force", "Let an output replace a formula, a game, or another tool's circuit");

    /// <summary>For the commands that take a circuit where they take a formula.</summary>
    protected Symbol[] QuestionOptions => [exists, forall, goal, Pins, Top];

    protected ParseResult Parsed { get; set; } = null!;

    protected Dictionary<string, bool> Given => Assignments.Parse(List(Pins));

    /// <summary>What is asked of a circuit that stands in the formula's place, if anything is.</summary>
    protected CircuitQuestion? Question
    {
        get
        {
            // The order of the blocks is that of the words, which the parsed values do not keep.
            var blocks = new List<InputBlock>();
            foreach (var (token, value) in Parsed.Tokens.Zip(Parsed.Tokens.Skip(1)))
            {
                if (token.Type == TokenType.Option && (token.Value == exists.Name || token.Value == forall.Name))
                {
                    blocks.Add(new InputBlock(isUniversal: token.Value == forall.Name, Split(token.Value, value.Value)));
                }
            }

            return blocks.Count > 0 || IsGiven(goal)
                ? new CircuitQuestion { Blocks = blocks, Goals = Assignments.Parse(List(goal)), Given = Given }
                : null;
        }
    }

    protected static Option<T> Option<T>(string name, string description, string? helpName = null) =>
        new(name) { Description = description, HelpName = helpName };

    protected static Argument<T> Argument<T>(string name, string description) => new(name) { Description = description };

    /// <summary>Refuses those of these options that were given, since they would be ignored.</summary>
    /// <param name="purpose">What they are for, and why that is not so here.</param>
    /// <param name="options">They cannot apply to this run.</param>
    protected void Refuse(string purpose, params Option[] options) =>
        UsageException.RefuseIdle(purpose, Array.ConvertAll(options, option => (option.Name, IsGiven(option))));

    /// <summary>The entries of an option that takes lists with commas, and may be repeated.</summary>
    protected string[] List(Option<string[]> option) => [.. Value(option).SelectMany(list => Split(option.Name, list))];

    protected T Value<T>(Option<T> option) => Parsed.GetValue(option)!;

    protected T Value<T>(Argument<T> argument) => Parsed.GetValue(argument)!;

    /// <summary>An empty list is mostly a shell variable that was not set.</summary>
    private static string[] Split(string option, string list) =>
        list.Split(',', StringSplitOptions.RemoveEmptyEntries | StringSplitOptions.TrimEntries) is [_, ..] entries
            ? entries
            : throw new UsageException($"{option} is given an empty list");

    private bool IsGiven(Option option) => Parsed.GetResult(option) is { Implicit: false };
}
