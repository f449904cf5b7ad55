namespace SymbSk.Solving.Export;

/// <summary>The plain words that go with an <see cref="ExportedCheck"/>.</summary>
internal sealed class Account(Formula formula, Answer answer, PlainClauses losing, PlainClauses clashing)
{
    public void Write(TextWriter writer)
    {
        var (winner, loser) = answer == Answer.True ? ("existential", "universal") : ("universal", "existential");
        var allowed = formula.Prefix.HasDependencySets ? "of its dependency set" : "that come before it in the prefix";
        var numbering = formula.Names.KeepNumbers ? "their own numbers" : "the numbers below";
        writer.WriteLine($"""
            symbsk-export 1

            Why the formula is {answer.Word()}

            It is {answer.Word()} if the {winner} player has a strategy that loses no play. check.cnf holds a strategy, and says that
            it loses a play. check.lrat proves that this cannot be. Three things can be verified without SymbSk.

            1. Any LRAT checker accepts the proof, as in:  lrat-check check.cnf check.lrat

            2. check.cnf says what it should. The formula's variables have {numbering}.
               Each higher number is a gate, defined once, by the clauses (g -a -b ...), (-g a), (-g b), ... over lower numbers.
               A gate without operands is true. A literal that the formula repeats in a clause is written once.

            {List(losing)}

            3. The strategy does not look ahead. From the ties of any {winner} variable, follow the gates down. You reach only
               {loser} variables {allowed}.

            So take any play in which the {winner} player follows the strategy, and give each gate its value. That satisfies the
            clauses of the gates and the ties. If the play were lost, it would satisfy the rest too, and by 1 nothing does.
            """.ReplaceLineEndings("\n"));
        if (clashing.Clauses.Count > 0)
        {
            writer.WriteLine($"""

                This strategy has gaps: where neither T nor F is true, any value wins. It can be followed only if T and F are never both
                true. consistency.cnf says that they are, and consistency.lrat refutes that.

                {List(clashing)}
                """.ReplaceLineEndings("\n"));
        }

        if (!formula.Names.KeepNumbers)
        {
            writer.WriteLine("\nThe numbers of the formula's variables\n");
            foreach (var variable in formula.Prefix.Variables)
            {
                writer.WriteLine($"   {losing.Number(variable)} {formula.Names[variable]}");
            }
        }
    }

    private static string List(PlainClauses clauses) => string.Join('\n', clauses.Sections.Select(section => $"   {section}"));
}
