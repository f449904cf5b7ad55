namespace SymbSk.Checking;

/// <summary>How an attempt to prove some obligations has ended.</summary>
internal abstract record ProofOutcome;

/// <summary>Every obligation holds in every play. The account says how that was shown, in the words of a verdict.</summary>
internal sealed record Proved(CheckMethod Method = CheckMethod.Sat, string? Account = null) : ProofOutcome;

/// <summary>The obligation with this index is false when the inputs have these values.</summary>
internal sealed record LostPlay(int Obligation, Func<Variable, bool> Play) : ProofOutcome;

/// <summary>The lemma with this index is wrong, or too hard to prove. That says nothing about the obligations.</summary>
internal sealed record BadLemma(int Lemma, bool IsTooHard) : ProofOutcome;

/// <summary>A certificate's lemmas are of no use, for this reason. That says nothing about the obligations either.</summary>
internal sealed record Unexplained(string Reason) : ProofOutcome;
