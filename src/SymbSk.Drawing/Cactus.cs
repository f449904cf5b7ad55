using static System.FormattableString;

namespace SymbSk.Drawing;

/// <summary>
/// A cactus plot, as competitions draw it: the answered formulas by their time, so that the curve shows how many each limit allows.
/// Time is on a logarithmic scale.
/// </summary>
internal sealed class Cactus
{
    private const int Width = 640;
    private const int Height = 420;
    private const int Left = 70;
    private const int Right = Width - 24;
    private const int Top = 44;
    private const int Bottom = Height - 52;
    private const string Ink = "#1f5fa8";

    /// <summary>The powers of ten at the bottom and at the top of the time axis.</summary>
    private readonly int lowest;
    private readonly int highest;
    private readonly int formulas;
    private readonly TextWriter writer;

    private Cactus(List<double> seconds, int formulas, TextWriter writer)
    {
        (this.formulas, this.writer) = (formulas, writer);
        lowest = (int)Math.Floor(Math.Log10(Math.Max(0.001, seconds.FirstOrDefault(0.1))));
        highest = Math.Max(lowest + 1, (int)Math.Ceiling(Math.Log10(Math.Max(0.001, seconds.LastOrDefault(1)))));
    }

    /// <summary>Writes the plot as SVG. Each point names its formula when the pointer rests on it.</summary>
    public static void Write(IEnumerable<(string Name, double Seconds)> answered, int formulas, TextWriter writer)
    {
        var points = answered.OrderBy(point => point.Seconds).ToList();
        var plot = new Cactus(points.ConvertAll(point => point.Seconds), formulas, writer);
        writer.WriteLine(Invariant($"""
            <svg xmlns="http://www.w3.org/2000/svg" width="{Width}" height="{Height}"
            font-family="Helvetica, Arial, sans-serif" font-size="12">
            <rect width="100%" height="100%" fill="white"/>
            <text x="{Left}" y="24" font-size="14" font-weight="bold">{points.Count} of {Wording.Count(formulas, "formula")} answered</text>
            """));
        plot.WriteAxes();
        plot.WriteCurve(points);
        writer.WriteLine("</svg>");
    }

    private double X(int count) => Left + ((double)(Right - Left) * count / formulas);

    private double Y(double power) => Bottom - ((Bottom - Top) * (Math.Max(power, lowest) - lowest) / (highest - lowest));

    private void WriteAxes()
    {
        for (var power = lowest; power <= highest; power++)
        {
            var (y, seconds) = (Y(power), Math.Pow(10, power));
            writer.WriteLine(Invariant($"""<path d="M{Left} {y:F1}H{Right}" stroke="#ddd"/>"""));
            writer.WriteLine(Invariant($"""<text x="{Left - 8}" y="{y + 4:F1}" text-anchor="end">{seconds:0.###}</text>"""));
        }

        var step = CountStep();
        for (var count = 0; count <= formulas; count += step)
        {
            writer.WriteLine(Invariant($"""<path d="M{X(count):F1} {Bottom}v5" stroke="black"/>"""));
            writer.WriteLine(Invariant($"""<text x="{X(count):F1}" y="{Bottom + 19}" text-anchor="middle">{count}</text>"""));
        }

        writer.WriteLine(Invariant($"""
            <path d="M{Left} {Top}V{Bottom}H{Right}" fill="none" stroke="black"/>
            <text x="{(Left + Right) / 2}" y="{Height - 12}" text-anchor="middle">formulas answered</text>
            <text transform="translate(18 {(Top + Bottom) / 2}) rotate(-90)" text-anchor="middle">processor seconds for each</text>
            """));
    }

    /// <summary>The least of 1, 2, 5, 10, 20 and so on that gives at most ten marks.</summary>
    private int CountStep()
    {
        var step = 1;
        for (var turn = 0; formulas > 10 * step; turn++)
        {
            step = turn % 3 == 1 ? step * 5 / 2 : step * 2;
        }

        return step;
    }

    private void WriteCurve(List<(string Name, double Seconds)> points)
    {
        var places = points.Select((point, index) => (X: X(index + 1), Y: Y(Math.Log10(point.Seconds)))).ToList();
        var line = string.Join(' ', places.Select(place => Invariant($"{place.X:F1},{place.Y:F1}")));
        writer.WriteLine($"""<polyline points="{line}" fill="none" stroke="{Ink}" stroke-width="1.5"/>""");
        foreach (var ((name, seconds), (x, y)) in points.Zip(places))
        {
            var title = Invariant($"{SvgWriter.Escaped(name)}: {seconds:0.###} s");
            writer.WriteLine(Invariant($"""<circle cx="{x:F1}" cy="{y:F1}" r="3" fill="{Ink}"><title>{title}</title></circle>"""));
        }
    }
}
