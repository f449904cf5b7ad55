using System.Reflection;
using System.Runtime.CompilerServices;

namespace SymbSk.Tests.Architecture;

/// <summary>An exception's message may print any value, and a stack overflow while it does ends the caller's process.</summary>
[TestClass]
public class MessageTests
{
    [TestMethod]
    public void No_record_prints_itself_without_end()
    {
        var files = Directory.GetFiles(AppContext.BaseDirectory, "SymbSk.*.dll");
        Type[] types = [.. files.SelectMany(file => Assembly.LoadFrom(file).GetTypes())];
        Assert.Contains(typeof(Signal), types);
        Assert.AreEqual(nameof(Endless), string.Join(' ', types.Where(type => Reaches(type, type, [])).Select(type => type.Name)));
    }

    /// <summary>The text that the compiler gives a record holds that of each public property, and a struct is never null.</summary>
    private static bool Reaches(Type from, Type to, HashSet<Type> seen) =>
        seen.Add(from) && from.GetMethod(nameof(ToString), [])?.IsDefined(typeof(CompilerGeneratedAttribute)) == true
        && from.GetProperties(BindingFlags.Public | BindingFlags.Instance)
            .Where(property => property.GetIndexParameters().Length == 0 && property.PropertyType.IsValueType)
            .Any(property => property.PropertyType == to || Reaches(property.PropertyType, to, seen));

    private readonly record struct Endless(int Number)
    {
        public Endless Next => new(Number + 1);
    }
}
