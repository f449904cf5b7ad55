using System.Runtime.InteropServices;

namespace SymbSk.Native;

/// <summary>A formula, evidence or a result that C has a handle to, with the lists of texts that it has been lent.</summary>
internal abstract class Held : IDisposable
{
    private readonly Dictionary<string, nint[]> lists = [];

    /// <summary>What its reader had to say.</summary>
    public List<string> Warnings { get; init; } = [];

    public abstract void Save(string path);

    /// <summary>A forest's diagrams are for one thread at a time.</summary>
    public T Use<T>(Func<T> work)
    {
        lock (lists)
        {
            return work();
        }
    }

    /// <summary>The address of an array of texts that ends with NULL.</summary>
    public nint Lend(string key, Func<IReadOnlyList<string>> texts) => Use(() =>
    {
        nint[] Copy()
        {
            nint[] addresses = [.. texts().Select(Marshal.StringToCoTaskMemUTF8), 0];
            var pinned = GC.AllocateArray<nint>(addresses.Length, pinned: true);
            addresses.CopyTo(pinned, 0);
            return pinned;
        }

        return Marshal.UnsafeAddrOfPinnedArrayElement(lists.GetOrAdd(key, Copy), 0);
    });

    public void Dispose() => lists.Values.SelectMany(list => list).ToList().ForEach(Marshal.FreeCoTaskMem);
}

internal sealed class HeldFormula(Formula formula) : Held
{
    public Formula Formula => formula;

    public override void Save(string path) => formula.Save(path);
}

internal sealed class HeldEvidence(Evidence evidence) : Held
{
    private const sbyte Open = -1;
    private const sbyte Free = 2;

    public Evidence Evidence => evidence;

    public Certificate Certificate => evidence as Certificate ?? throw new UsageException("this is a proof or a log, not a certificate");

    public override void Save(string path) => evidence.Save(path);

    public sbyte[] Query(sbyte[] inputs)
    {
        var given = Certificate.Inputs.Zip(inputs).Where(pair => pair.Second != Open).ToDictionary(
            pair => pair.First,
            pair => pair.Second is 0 or 1 ? pair.Second == 1 : throw new UsageException("an input is 0, 1 or SYMBSK_OPEN"));
        var reply = Use(() => Certificate.Query(given));
        var free = reply.Free.ToHashSet();
        return [.. Certificate.Outputs.Select(name =>
            reply.Values.TryGetValue(name, out var value) ? (sbyte)(value ? 1 : 0) : free.Contains(name) ? Free : Open)];
    }
}
