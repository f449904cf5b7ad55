using System.Text;

namespace SymbSk.Tests.Files;

[TestClass]
public class NumberWriterTests
{
    [TestMethod]
    public void Lines_of_numbers_are_written_whole_however_they_fall_across_the_buffer() => Seeds.ForEach(5, 100, random =>
    {
        int[] Line(int _) => [.. Enumerable.Range(0, random.Next(1, 9)).Select(_ => (int)random.NextInt64() >> random.Next(32))];
        var lines = Enumerable.Range(0, 20_000).Select(Line).ToList();
        using var stream = new MemoryStream();
        using (var writer = new NumberWriter(stream))
        {
            lines.ForEach(line => writer.WriteLine(line));
        }

        Assert.AreEqual(string.Concat(lines.Select(line => $"{string.Join(' ', line)}\n")), Encoding.UTF8.GetString(stream.ToArray()));
    });

    /// <summary>The first five are the examples of the AIGER format's description.</summary>
    [TestMethod]
    [DataRow(0, "00")]
    [DataRow(127, "7F")]
    [DataRow(128, "8001")]
    [DataRow(258, "8202")]
    [DataRow(16387, "838001")]
    [DataRow(int.MaxValue, "FFFFFFFF07")]
    public void A_packed_number_has_seven_bits_to_a_byte_with_the_lowest_first(int number, string bytes)
    {
        const int Count = 70_000;
        using var stream = new MemoryStream();
        using (var writer = new NumberWriter(stream) { IsPacked = true })
        {
            writer.Write([.. Enumerable.Repeat(number, Count)]);
        }

        Assert.AreEqual(string.Concat(Enumerable.Repeat(bytes, Count)), Convert.ToHexString(stream.ToArray()));
    }
}
