using System.Numerics;
using System.Text;
using System.Text.RegularExpressions;
using SymbSk.Words;

namespace SymbSk.SmtLib;

/// <summary>Writes names, values and functions as SMT-LIB.</summary>
/// <param name="spell">How a word's name is written, without any bars.</param>
internal sealed partial class SmtText(Func<string, string> spell)
{
    private static readonly string[] Keywords = ["_", "!", "as", "let", "forall", "exists", "match", "par", "lambda", "true", "false"];

    private readonly Dictionary<Phrase, string> names = [];

    public static string Symbol(string name) => SimpleSymbol().IsMatch(name) && !Keywords.Contains(name) ? name : $"|{name}|";

    public static string String(string text) => $"\"{text.Replace("\"", "\"\"")}\"";

    public static string Value(BigInteger value, Sort sort)
    {
        if (!sort.IsVector)
        {
            return Answers.Of(value.IsOne).Word();
        }

        var (mark, digits) = sort.Width % 4 == 0 ? ('x', sort.Width / 4) : ('b', sort.Width);
        return $"#{mark}{value.ToString($"{mark}").PadLeft(digits, '0')[^digits..]}";
    }

    /// <summary>A certificate: one definition for each of the winner's words.</summary>
    public static void Write(WordFunctions strategy, TextWriter writer)
    {
        writer.WriteLine($"; {Stamp.For(strategy.Answer)}");
        var spell = Spell(strategy, writer);
        strategy.Outputs.ForEach(function => writer.WriteLine(new SmtText(spell).Definition(function, function.Word.Name)));
    }

    /// <summary>A condition: a constant for each kept word, and a definition over those.</summary>
    public static void WriteCondition(WordFunctions condition, TextWriter writer)
    {
        var spell = Spell(condition, writer);
        condition.Inputs.ForEach(word => writer.WriteLine($"(declare-const {Symbol(spell(word.Name))} {SortOf(word)})"));
        var function = condition.Outputs[0];
        writer.WriteLine(new SmtText(spell).Definition(function with { Parameters = [] }, function.Word.Name));
    }

    public string Definition(WordFunction function, string name)
    {
        var parameters = function.Parameters.Select(word => $"({Symbol(spell(word.Name))} {SortOf(word)})");
        var text = new StringBuilder($"(define-fun {Symbol(spell(name))} ({string.Join(' ', parameters)}) {SortOf(function.Word)}");
        var stem = NetlistWriter.FreshStem([.. function.Term.Variables().Select(variable => spell(variable.Name))]);
        var layers = Layers(Phrase.ToName([function.Phrase], _ => []));
        foreach (var layer in layers)
        {
            var bindings = layer.Select(phrase => (Phrase: phrase, Text: Natural(phrase))).ToList();
            bindings.ForEach(binding => names[binding.Phrase] = $"{stem}{names.Count + 1}");
            text.Append($"\n  (let ({string.Join("\n        ", bindings.Select(binding => $"({names[binding.Phrase]} {binding.Text})"))})");
        }

        var body = As(function.Word.IsBoolean, function.Phrase);
        return $"{text}{(layers.Count > 0 ? "\n  " : " ")}{body}{new string(')', layers.Count + 1)}";
    }

    /// <summary>How each word is written. The comments that say so are written here.</summary>
    private static Func<string, string> Spell(WordFunctions functions, TextWriter writer)
    {
        var words = functions.Inputs.Concat(functions.Outputs.Select(function => function.Word));
        var (written, comments) = Spelling.Choose(words.Select(word => word.Name), IsReserved, holdsBlanks: true);
        comments.ForEach(comment => writer.WriteLine($"; {comment}"));
        return name => written[name];
    }

    /// <summary>Bars do not tell a user's name from an operator's.</summary>
    private static bool IsReserved(string name, int at) =>
        name[at] is '|' or '\\' || (at == 0 && (name[0] is '@' or '.' || Keywords.Contains(name) || Builtins.Find(name) is not null));

    private static Sort SortOf(Word word) => new(word.IsBoolean ? 0 : word.Width);

    /// <summary>One <c>let</c> binds all phrases that read only earlier ones, so that the text is no deeper than the circuit.</summary>
    private static List<IGrouping<int, Phrase>> Layers(List<Phrase> named)
    {
        var isNamed = named.ToHashSet();
        var layers = new Dictionary<Phrase, int>();
        foreach (var phrase in Phrase.Cone(named))
        {
            layers[phrase] = phrase.Parts.Select(part => layers[part]).DefaultIfEmpty(0).Max() + (isNamed.Contains(phrase) ? 1 : 0);
        }

        return [.. named.GroupBy(phrase => layers[phrase]).OrderBy(layer => layer.Key)];
    }

    /// <summary>Whether a phrase of one bit is written as a Bool, and not as a bit-vector.</summary>
    private static bool IsTruth(Phrase phrase) => phrase.Word?.IsBoolean
        ?? (phrase.Width == 1 && phrase.Verb is Verb.Not or Verb.And or Verb.Or or Verb.Xor or Verb.Choose or >= Verb.Equal);

    private static string NameOf(Phrase phrase) => phrase.Verb switch
    {
        Verb.Not or Verb.And or Verb.Or or Verb.Xor => (IsTruth(phrase) ? "" : "bv") + $"{phrase.Verb}".ToLowerInvariant(),
        Verb.Negate => "bvneg",
        Verb.Add => "bvadd",
        Verb.Subtract => "bvsub",
        Verb.Multiply => "bvmul",
        Verb.Divide => "bvudiv",
        Verb.Modulo => "bvurem",
        Verb.ShiftLeft => "bvshl",
        Verb.ShiftRight => "bvlshr",
        Verb.SignedShiftRight => "bvashr",
        Verb.Choose => "ite",
        Verb.Concat => "concat",
        Verb.Slice => $"(_ extract {phrase.Number + phrase.Width - 1} {phrase.Number})",
        Verb.SignExtend => $"(_ sign_extend {phrase.Width - phrase.Parts[0].Width})",
        Verb.Equal => "=",
        Verb.Unequal => "distinct",
        Verb.Less => "bvult",
        Verb.AtLeast => "bvuge",
        Verb.SignedLess => "bvslt",
        _ => "bvsge",
    };

    private string As(bool isTruth, Phrase phrase)
    {
        if (phrase.Verb == Verb.Number)
        {
            return Value(phrase.Number, new Sort(isTruth ? 0 : phrase.Width));
        }

        var text = names.GetValueOrDefault(phrase) ?? Natural(phrase);
        return IsTruth(phrase) == isTruth ? text : isTruth ? $"(= {text} #b1)" : $"(ite {text} #b1 #b0)";
    }

    private string Natural(Phrase phrase)
    {
        if (phrase.Word is { } word)
        {
            return Symbol(spell(word.Name));
        }

        var takesTruths = IsTruth(phrase) && phrase.Verb < Verb.Equal;
        var parts = phrase.Parts.Select((part, place) => As(takesTruths || (phrase.Verb == Verb.Choose && place == 0), part));
        return $"({NameOf(phrase)} {string.Join(' ', parts)})";
    }

    [GeneratedRegex(@"^[A-Za-z~!$%^&*_+=<>?/][A-Za-z0-9~!@$%^&*_+=<>.?/-]*\z")]
    private static partial Regex SimpleSymbol();
}
