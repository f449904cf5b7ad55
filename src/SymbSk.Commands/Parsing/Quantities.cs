using System.Globalization;

namespace SymbSk.Commands;

/// <summary>Times and sizes as people write them.</summary>
internal static class Quantities
{
    private const int MinMegabytes = 16;

    public static TimeSpan Duration(string text, string option = "--timeout", bool allowsZero = false)
    {
        var (number, unit) = Split(text);
        var seconds = number * unit switch
        {
            "ms" => 0.001,
            "" or "s" or "sec" => 1,
            "m" or "min" => 60,
            "h" => 3600,
            "d" => 86_400,
            _ => double.NaN,
        };
        return seconds is > 0 and < 1e9 || (allowsZero && seconds == 0)
            ? TimeSpan.FromSeconds(seconds)
            : throw new UsageException(
                $"{option} must be {(allowsZero ? "0 or " : "")}positive: seconds, or a time such as 500ms, 10s, 5m or 2h, "
                + $"not {Source.Quote(text)}");
    }

    public static long Bytes(string text)
    {
        var (number, unit) = Split(text);
        var megabytes = number * unit switch
        {
            "k" or "kb" or "kib" => 1.0 / 1024,
            "" or "m" or "mb" or "mib" => 1,
            "g" or "gb" or "gib" => 1 << 10,
            "t" or "tb" or "tib" => 1 << 20,
            _ => double.NaN,
        };
        return megabytes is >= MinMegabytes and <= int.MaxValue
            ? (long)megabytes << 20
            : throw new UsageException(
                $"--memory must be at least {MinMegabytes}: megabytes, or a size such as 512M or 2G, not {Source.Quote(text)}");
    }

    private static (double Number, string Unit) Split(string text)
    {
        var unit = text.Reverse().TakeWhile(char.IsAsciiLetter).Count();
        var isNumber = double.TryParse(text[..^unit], NumberStyles.Float | NumberStyles.AllowThousands, null, out var number);
        return (isNumber ? number : double.NaN, text[^unit..].ToLowerInvariant());
    }
}
