using System.Collections.Immutable;
using System.Numerics;
using SymbSk.Words;

namespace SymbSk.Tests.Words;

[TestClass]
public class OperatorTests
{
    public static readonly int[] Widths = [1, 2, 3, 4, 5, 6, 7, 8, 9, 64];

    [TestMethod]
    public void A_term_has_the_value_that_the_standard_gives_it_as_gates_and_when_folded() => Seeds.ForEach(3000, 100_000, random =>
    {
        var width = Widths[random.Next(Widths.Length)];
        var scripts = new RandomScripts(random, width);
        scripts.Declare(random.Next(1, 4));
        var term = random.Next(3) == 0 ? scripts.Truth(2) : scripts.Word(width, random.Next(1, width == 64 ? 3 : 5));
        var formula = Formula.Parse($"{scripts.Declarations}(declare-const r {term.Sort})(assert (= r {term.Text}))");
        for (var trial = 0; trial < 8; trial++)
        {
            var values = scripts.Declared.ToImmutableDictionary(constant => constant.Text, _ => scripts.Value(width));
            var isRight = trial % 4 > 0;
            var result = term.Value(values) ^ (isRight ? 0 : BigInteger.One << random.Next(term.Width));
            Assert.AreEqual(isRight, Folded(formula.Words, values.Add("r", result)), term.Text);
            Assert.AreEqual(isRight, ByGates(formula, values.Add("r", result)), term.Text);
        }
    });

    [TestMethod]
    [DataRow("(bvmul x (bvadd y #x00000001))", "(bvadd (bvmul y x) x)", true)]
    [DataRow("(bvmul (bvmul x y) z)", "(bvmul x (bvmul z y))", true)]
    [DataRow("(bvmul (bvadd x y) (bvsub x y))", "(bvsub (bvmul x x) (bvmul y y))", true)]
    [DataRow("(bvadd (bvmul (bvudiv x y) y) (bvurem x y))", "x", true)]
    [DataRow("(bvshl (bvadd x y) z)", "(bvadd (bvshl x z) (bvshl y z))", true)]
    [DataRow("(bvmul (bvnot x) y)", "(bvsub (bvsub #x00000001 y) (bvmul x y))", false)]
    public void Polynomials_that_differ_by_a_constant_need_no_gate(string left, string right, bool areEqual)
    {
        var declarations = string.Concat("xyz".Select(name => $"(declare-const {name} (_ BitVec 32))"));
        var matrix = Formula.Parse($"{declarations}(assert (= {left} {right}))").Words.Matrix;
        Assert.IsTrue(matrix.IsConstant);
        Assert.AreEqual(areEqual, matrix.Value.IsOne);
    }

    [TestMethod]
    public void The_facts_about_hard_operators_hold_for_all_values()
    {
        for (var width = 1; width <= 4; width++)
        {
            var terms = new Terms(Budget.Unlimited);
            Term[] words = [.. "xyuv".Select(name => terms.Variable($"{name}", width))];
            var (x, y, u, v) = (words[0], words[1], words[2], words[3]);
            var facts = new HardOperators(terms).Facts(
                [terms.Product(x, y), terms.Remainder(x, y), terms.Quotient(x, y), terms.Quotient(u, v)]);
            var aig = new Aig();
            Signal[] BitsOf(Term word) =>
                [.. Enumerable.Range(0, width).Select(bit => aig.Input(new Variable((4 * bit) + words.IndexOf(word))))];
            var fails = ~new Blaster(aig, BitsOf, Budget.Unlimited).Bit(terms.And([.. facts]));
            Assert.HasCount(19, facts);
            Assert.IsNull(SymbSk.Solving.Structure.Exhaustion.FindModel(aig, 4 * width, fails, Budget.Unlimited));
            Assert.IsNotNull(SymbSk.Solving.Structure.Exhaustion.FindModel(aig, 4 * width, ~fails, Budget.Unlimited));
        }
    }

    [TestMethod]
    public void A_term_whose_operands_do_not_fit_cannot_be_made()
    {
        var (narrow, wide) = (new Term(Operator.Variable, 2, [], [], "a"), new Term(Operator.Variable, 3, [], [], "b"));
        Func<Term>[] makers =
        [
            () => new(Operator.Constant, 2, [], [4]), () => new(Operator.Equal, 1, [narrow, wide], []),
            () => new(Operator.Sum, 2, [narrow], [1]), () => new(Operator.Extract, 2, [wide], [2]),
            () => new(Operator.Ite, 3, [narrow, wide, wide], []), () => new(Operator.Concat, 4, [narrow, wide], []),
            () => new(Operator.Quotient, 3, [wide], []), () => new((Operator)99, 3, [wide, wide], []),
        ];
        Array.ForEach(makers, make => Assert.ThrowsExactly<ArgumentException>(make));
    }

    private static bool Folded(WordFormula formula, ImmutableDictionary<string, BigInteger> values)
    {
        var terms = new Terms(Budget.Unlimited);
        var matrix = terms.Table.Adopt(formula.Matrix)[0];
        var replacement = new Replacement(terms);
        matrix.Variables().ForEach(variable => replacement.Set(variable, terms.Constant(values[variable.Name], variable.Width)));
        return replacement.Of(matrix).Value.IsOne;
    }

    private static bool ByGates(Formula formula, ImmutableDictionary<string, BigInteger> values)
    {
        var bits = formula.Words.Words.SelectMany(word => word.Bits.Select((_, place) => !(values[word.Name] >> place).IsEven)).ToList();
        return new AigCopier(formula.Circuit.Aig, new Aig(), bit => Signal.Of(bits[bit.Index])).Copy(formula.Circuit.Matrix) == Signal.True;
    }
}
