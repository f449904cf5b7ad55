using Spectre.Console;

namespace SymbSk.Cli;

/// <summary>Live progress on one line of a terminal: a spinner, the phase, the time and the memory.</summary>
internal sealed class StatusLine(TextWriter writer)
{
    private readonly IAnsiConsole console = AnsiConsole.Create(new AnsiConsoleSettings { Out = new AnsiConsoleOutput(writer) });
    private long shownFrame = -1;

    public void Show(string phase, TimeSpan elapsed)
    {
        var spinner = console.Profile.Capabilities.Unicode ? Spinner.Known.Dots : Spinner.Known.Ascii;
        var frame = (long)(elapsed / spinner.Interval);
        if (frame != shownFrame && console.Profile.Capabilities.Ansi)
        {
            Clear();
            shownFrame = frame;
            var text = phase[..Math.Min(phase.Length, Math.Max(10, console.Profile.Width - 28))];
            var usage = $"{elapsed.TotalSeconds:F1} s, {Environment.WorkingSet >> 20} MB";
            console.MarkupInterpolated($"[green]{spinner.Frames[(int)(frame % spinner.Frames.Count)]}[/] {text} [grey]{usage}[/]");
        }
    }

    public void Clear()
    {
        writer.Write(shownFrame >= 0 ? "\r\u001b[2K" : "");
        shownFrame = -1;
    }
}
