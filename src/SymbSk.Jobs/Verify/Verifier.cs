using System.Diagnostics;
using SymbSk.Checking;

namespace SymbSk.Jobs;

/// <summary>A check that a job's own evidence has passed.</summary>
/// <param name="Message">What was verified.</param>
internal sealed record PassedCheck(string Message)
{
    /// <summary>The file that holds the evidence, once it is in its place.</summary>
    public string? File { get; set; }
}

/// <summary>
/// Stands behind the word "verified", for all the evidence that a job makes for one claim. A file is checked as it reads back
/// from its draft, and is put in its place only if it passes.
/// </summary>
internal sealed class Verifier(Run run, Claim claim)
{
    /// <summary>What has passed, or was written whole to a file that has.</summary>
    private readonly HashSet<Evidence> accepted = [];

    /// <summary>Whether some evidence has proved the claim.</summary>
    public bool IsProved { get; private set; }

    /// <summary>Evidence that has proved it before, in another run.</summary>
    public Evidence Proof
    {
        init
        {
            accepted.Add(value);
            IsProved = true;
        }
    }

    /// <summary>The first strategy that passed, as it was read back if it was written.</summary>
    public Certificate? Passed { get; private set; }

    /// <summary>Reads a draft of our own, which must hold these functions and no others.</summary>
    public static Certificate ReadBack(Source draft, Certificate written) =>
        ReadBack(() => Evidence.Read(draft)) is Certificate read && read.Answer == written.Answer
        && (read is not Forest { IsTotal: false } || written is Forest { IsTotal: false })
        && (draft.IsSmtLib ? HasFunctionsOf(read, written) : HasPortsOf(read, written))
            ? read
            : throw new OwnEvidenceException($"{draft.Name} reads back with other ports than it was written with");

    public static T ReadBack<T>(Func<T> read)
    {
        try
        {
            return read();
        }
        catch (InputException fault)
        {
            throw new OwnEvidenceException($"the output does not read back: {fault.Message}");
        }
    }

    /// <summary>Verifies evidence that no file holds, unless it has passed already.</summary>
    public void Verify(Evidence evidence)
    {
        if (!accepted.Contains(evidence))
        {
            Confirm(evidence, file: null);
            accepted.Add(evidence);
        }
    }

    /// <summary>Writes a log or a proof.</summary>
    public void Write(string path, Evidence evidence) => Write(path, evidence.Writer(path), draft => ReadBack(() => Evidence.Read(draft)));

    /// <summary>Writes some or all functions of a strategy. Some are checked together with the rest.</summary>
    public void Write(string path, Action<Stream> write, Certificate part, Certificate whole)
    {
        if (part.Outputs.Count < whole.Outputs.Count)
        {
            Write(path, write, draft => Joined(ReadBack(draft, part), whole));
            run.Notes.Enqueue($"{path} holds only some functions, and was verified together with the others");
        }
        else
        {
            Write(path, write, draft => ReadBack(draft, part));
            accepted.Add(whole);
        }
    }

    /// <summary>Writes any file from which evidence can be read back.</summary>
    public void Write(string path, Action<Stream> write, Func<Source, Evidence> readBack)
    {
        PassedCheck? passed = null;
        run.Outputs.Write(path, write, draft => passed = Confirm(readBack(draft), path));
        passed!.File = path;
    }

    private static bool HasPortsOf(Certificate read, Certificate written) =>
        read.Outputs.SequenceEqual(written.Outputs) && read.Inputs.ToHashSet().SetEquals(written.Inputs);

    /// <summary>SMT-LIB goes word by word, and names only the inputs that some function takes.</summary>
    private static bool HasFunctionsOf(Certificate read, Certificate written) =>
        read.Outputs.ToHashSet().SetEquals(written.Outputs) && read.Inputs.ToHashSet().IsSubsetOf(written.Inputs);

    private Certificate Joined(Certificate part, Certificate whole)
    {
        var rails = part.ToRails().CompletedBy(whole.ToRails());
        return rails.IsTotal ? rails.WhereTrue : ForestBuilder.Build(rails, new ForestShape(Layout.Layered), run.NewBudget());
    }

    private PassedCheck Confirm(Evidence evidence, string? file)
    {
        var passed = new PassedCheck(run.Confirm(claim, evidence, file));
        Debug.Assert(!run.HasFault, "Nothing is called verified after a refusal.");
        IsProved = true;
        Passed ??= evidence as Certificate;
        run.PassedChecks.Enqueue(passed);
        run.Pieces.Deliver(Pieces.Check, isVerified: true);
        return passed;
    }
}
