using System.Numerics;

namespace SymbSk.Benchmarks;

/// <summary>
/// A script, and its right answer. In the text, W is the sort of words, and zero, one, ones, least and most are constants.
/// </summary>
internal sealed record WordProblem(string Family, string Name, int Width, bool IsSatisfiable, string Text)
{
    public string Script => $"""
        (set-logic BV)
        (set-info :status {(IsSatisfiable ? "sat" : "unsat")})
        (define-sort W () (_ BitVec {Width}))
        (define-fun zero () W (_ bv0 {Width}))
        (define-fun one () W (_ bv1 {Width}))
        (define-fun ones () W (bvnot zero))
        (define-fun most () W (bvlshr ones one))
        (define-fun least () W (bvnot most))
        {Text}
        (check-sat)

        """;
}

/// <summary>Quantified bit-vector problems of one width, a multiple of 8, in the kinds that users bring.</summary>
internal sealed class WordProblems(int w)
{
    /// <summary>Each invertibility condition comes at two of the widths, so that this family does not outweigh the others.</summary>
    public static IEnumerable<WordProblem> All => new[] { 8, 16, 32, 64 }.SelectMany((width, rank) =>
    {
        var problems = new WordProblems(width);
        return problems.Invertibility().Where((_, index) => (index + rank) % 2 == 0)
            .Concat(problems.BitTricks()).Concat(problems.Rankings()).Concat(problems.Errors()).Concat(problems.Alternations());
    });

    /// <summary>
    /// "The condition on s and t differs from: some x solves the comparison." That is unsatisfiable for a right condition.
    /// </summary>
    public IEnumerable<WordProblem> Invertibility()
    {
        WordProblem Condition(string name, string term, string comparison, string condition, bool isWrong = false) => new(
            "invertibility", name, w, isWrong,
            $"(declare-const s W)\n(declare-const t W)\n(assert (distinct {condition} (exists ((x W)) ({comparison} {term} t))))");
        string SomeShift(string comparison, string shift) => $"(or {Each(w + 1, i => $"({comparison} ({shift} s {N(i)}) t)")})";
        const string NotBothZero = "(or (distinct s zero) (distinct t zero))";
        return
        [
            Condition("add-eq", "(bvadd x s)", "=", "true"),
            Condition("add-slt", "(bvadd x s)", "bvslt", "(distinct t least)"),
            Condition("xor-ugt", "(bvxor x s)", "bvugt", "(distinct t ones)"),
            Condition("and-eq", "(bvand x s)", "=", "(= (bvand t s) t)"),
            Condition("and-slt", "(bvand x s)", "bvslt", "(bvslt (bvand (bvnot (bvneg t)) s) t)"),
            Condition("or-eq", "(bvor x s)", "=", "(= (bvor t s) t)"),
            Condition("or-sgt", "(bvor x s)", "bvsgt", "(bvslt t (bvor s most))"),
            Condition("mul-eq", "(bvmul x s)", "=", "(= (bvand (bvor (bvneg s) s) t) t)"),
            Condition("mul-ne", "(bvmul x s)", "distinct", NotBothZero),
            Condition("mul-ult", "(bvmul x s)", "bvult", "(distinct t zero)"),
            Condition("mul-ugt", "(bvmul x s)", "bvugt", "(bvult t (bvor (bvneg s) s))"),
            Condition("mul-eq-wrong", "(bvmul x s)", "=", "(or (distinct s zero) (= t zero))", isWrong: true),
            Condition("udiv-eq", "(bvudiv x s)", "=", "(= (bvudiv (bvmul s t) s) t)"),
            Condition("udiv-ne", "(bvudiv x s)", "distinct", "(or (distinct s zero) (distinct t ones))"),
            Condition("udiv-ugt", "(bvudiv x s)", "bvugt", "(bvugt (bvudiv ones s) t)"),
            Condition("divisor-eq", "(bvudiv s x)", "=", "(= (bvudiv s (bvudiv s t)) t)"),
            Condition("divisor-ult", "(bvudiv s x)", "bvult", "(and (bvult zero (bvnot (bvand (bvneg t) s))) (bvult zero t))"),
            Condition("urem-eq", "(bvurem x s)", "=", "(bvuge (bvnot (bvneg s)) t)"),
            Condition("urem-ne", "(bvurem x s)", "distinct", "(or (distinct s one) (distinct t zero))"),
            Condition("urem-ugt", "(bvurem x s)", "bvugt", "(bvult t (bvnot (bvneg s)))"),
            Condition("modulus-eq", "(bvurem s x)", "=", "(bvuge (bvand (bvsub (bvadd t t) s) s) t)"),
            Condition("modulus-ugt", "(bvurem s x)", "bvugt", "(bvult t s)"),
            Condition("modulus-eq-wrong", "(bvurem s x)", "=", "(bvule t s)", isWrong: true),
            Condition("shl-eq", "(bvshl x s)", "=", "(= (bvshl (bvlshr t s) s) t)"),
            Condition("shl-ugt", "(bvshl x s)", "bvugt", "(bvult t (bvshl ones s))"),
            Condition("shl-by-eq", "(bvshl s x)", "=", SomeShift("=", "bvshl")),
            Condition("shl-by-ugt", "(bvshl s x)", "bvugt", SomeShift("bvugt", "bvshl")),
            Condition("lshr-eq", "(bvlshr x s)", "=", "(= (bvlshr (bvshl t s) s) t)"),
            Condition("lshr-ugt", "(bvlshr x s)", "bvugt", "(bvult t (bvlshr (bvnot s) s))"),
            Condition("lshr-by-eq", "(bvlshr s x)", "=", SomeShift("=", "bvlshr")),
            Condition("lshr-by-ugt", "(bvlshr s x)", "bvugt", "(bvult t s)"),
            Condition("ashr-eq", "(bvashr x s)", "=", $"(ite (bvult s {N(w)}) (= (bvashr (bvshl t s) s) t) (or (= t ones) (= t zero)))"),
            Condition("ashr-slt", "(bvashr x s)", "bvslt", "(bvslt (bvashr least s) t)"),
            Condition("ashr-by-eq", "(bvashr s x)", "=", SomeShift("=", "bvashr")),
            Condition("ashr-by-ne", "(bvashr s x)", "distinct", $"(and {NotBothZero} (or (distinct s ones) (distinct t ones)))"),
            Condition("concat-ult", $"(concat {Low(w / 2, "x")} {Low(w / 2, "s")})", "bvult", $"(bvult {Wide(w / 2, Low(w / 2, "s"))} t)"),
        ];
    }

    /// <summary>"Some holes h and k make the trick right for all x and y."</summary>
    public IEnumerable<WordProblem> BitTricks()
    {
        WordProblem Trick(string name, string claim, bool hasHoles = true) => new(
            "bit tricks", name, w, hasHoles, $"(declare-const h W)\n(declare-const k W)\n(assert (forall ((x W) (y W)) {claim}))");
        string Field(int width, int index) => $"((_ extract {(width * index) + width - 1} {width * index}) x)";
        string PairCount(int i) => $"(bvadd {Wide(1, Field(1, w - 1 - (2 * i)))} {Wide(1, Field(1, w - 2 - (2 * i)))})";
        var pairCounts = $"(concat {Each(w / 2, PairCount)})";
        var nibbleCounts = $"(concat {Each(w / 4, i => $"(bvadd {Each(4, j => Wide(3, Field(1, w - 1 - (4 * i) - j)))})")})";
        const string Pairs = "(bvsub x (bvand (bvlshr x one) h))";
        return
        [
            Trick("clear-lowest", "(= (bvand (bvadd x h) (bvxor x k)) (bvsub x (bvand x (bvneg x))))"),
            Trick("absolute", "(= (bvsub (bvxor x (bvashr x h)) (bvashr x k)) (ite (bvslt x zero) (bvneg x) x))"),
            Trick("average", $"(= (bvadd (bvand x y) (bvlshr (bvxor x y k) h)) ((_ extract {w} 1) (bvadd {Wide(1, "x")} {Wide(1, "y")})))"),
            Trick("sign-extend", $"(= (bvsub (bvxor (bvand x h) k) k) ((_ sign_extend {w / 2}) {Low(w / 2, "x")}))"),
            Trick("zero-nibble", $"(= (distinct (bvand (bvsub x h) (bvnot x) k) zero) (or {Each(w / 4, i => $"(= {Field(4, i)} #x0)")}))"),
            Trick("pair-counts", $"(= {Pairs} {pairCounts})"),
            Trick("nibble-counts", $"(let ((p {Pairs})) (= (bvadd (bvand p k) (bvand (bvlshr p {N(2)}) k)) {nibbleCounts}))"),
            Trick("signed-less", "(= (bvult (bvadd x h) (bvxor y k)) (bvslt x y))"),
            Trick("undo-product", $"(= (bvadd (bvmul (bvadd (bvmul x {N(5)}) {N(3)}) h) k) x)"),
            Trick("spread-nibble", $"(= (bvmul (bvand x k) h) ((_ repeat {w / 4}) {Field(4, 0)}))"),
            Trick("third", $"(= (bvlshr ((_ extract {(2 * w) - 1} {w}) (bvmul {Wide(w, "x")} {Wide(w, "h")})) k) (bvudiv x {N(3)}))"),
            Trick("gray-code", "(= (bvadd (bvmul x h) k) (bvxor x (bvlshr x one)))", hasHoles: false),
        ];
    }

    /// <summary>"Some a * x + b * y, with small a and b and no overflow, falls in every round of the loop."</summary>
    public IEnumerable<WordProblem> Rankings()
    {
        WordProblem Loop(string name, string guard, string nextX, string nextY, bool hasRank = true) => new(
            "ranking", name, w, hasRank,
            $"""
            (declare-const a (_ BitVec 3))
            (declare-const b (_ BitVec 3))
            (define-fun rank ((x W) (y W)) (_ BitVec {w + 4})
              (bvadd (bvmul ((_ sign_extend {w + 1}) a) {Wide(4, "x")}) (bvmul ((_ sign_extend {w + 1}) b) {Wide(4, "y")})))
            (assert (forall ((x W) (y W) (x2 W) (y2 W)) (=> (and {guard} (= x2 {nextX}) (= y2 {nextY})) (bvslt (rank x2 y2) (rank x y)))))
            """);
        const string Middle = "(bvadd x (bvlshr (bvsub y x) one))";
        const string IsEven = "(= (bvand x one) zero)";
        return
        [
            Loop("count-up", "(bvult x y)", "(bvadd x one)", "y"),
            Loop("clear-bits", "(distinct x zero)", "(bvand x (bvsub x one))", "(bvadd y one)"),
            Loop("halve", "(bvugt x y)", "(bvlshr x one)", "(bvlshr y one)"),
            Loop("euclid", "(distinct x y zero)", "(ite (bvugt x y) (bvsub x y) x)", "(ite (bvugt x y) y (bvsub y x))"),
            Loop("bisect", "(bvult x y)", $"(ite {IsEven} (bvadd {Middle} one) x)", $"(ite {IsEven} y {Middle})"),
            Loop("trade", "(and (distinct x y zero) (bvult y most))",
                $"(ite {IsEven} (bvsub x one) x)", $"(ite {IsEven} (bvadd y one) (bvsub y one))"),
            Loop("skip-past", "(distinct x y)", $"(bvadd x {N(2)})", "y", hasRank: false),
            Loop("wrap-around", "(bvule x y)", "(bvadd x one)", "y", hasRank: false),
        ];
    }

    /// <summary>"Some e is the worst error of an approximate circuit", and "some bias keeps every error within a bound".</summary>
    public IEnumerable<WordProblem> Errors()
    {
        var k = w / 2;
        string Error(string exact, string rough) => $"""
            (declare-const e W)
            (define-fun low () W {N((BigInteger.One << k) - 1)})
            (define-fun error ((a W) (b W)) W
              (let ((x (bvlshr a {N(2)})) (y (bvlshr b {N(2)}))) (let ((d (bvsub {exact} {rough}))) (ite (bvslt d zero) (bvneg d) d))))

            """;
        WordProblem Worst(string name, string exact, string rough) => new(
            "errors", name, w, true,
            Error(exact, rough)
            + "(assert (forall ((a W) (b W)) (bvule (error a b) e)))\n(assert (exists ((a W) (b W)) (= (error a b) e)))");
        const string Sum = "(bvadd x y)";
        const string HighSum = "(bvadd (bvand x (bvnot low)) (bvand y (bvnot low)))";
        WordProblem Bias(string name, BigInteger bound, bool isEnough) => new(
            "errors", name, w, isEnough,
            Error(Sum, $"(bvadd {HighSum} e)") + $"(assert (forall ((a W) (b W)) (bvule (error a b) {N(bound)})))");
        var (x, y) = ($"(bvlshr x {N(k)})", $"(bvlshr y {N(k)})");
        return
        [
            Worst("truncated-adder", Sum, HighSum),
            Worst("or-adder", Sum, $"(bvor {HighSum} (bvand (bvor x y) low))"),
            Worst("one-carry-adder", Sum, "(bvxor x y (bvshl (bvand x y) one))"),
            Worst("halves-first", "(bvlshr (bvadd x y) one)", "(bvadd (bvlshr x one) (bvlshr y one))"),
            Worst("three-quarters", $"(bvlshr (bvmul x {N(3)}) {N(2)})", $"(bvadd (bvlshr x one) (bvlshr x {N(2)}))"),
            Worst("even-multiplier", $"(bvmul {x} {y})", $"(bvmul (bvand {x} (bvnot one)) (bvand {y} (bvnot one)))"),
            Bias("best-bias", (BigInteger.One << k) - 1, isEnough: true),
            Bias("too-tight", (BigInteger.One << k) - 2, isEnough: false),
        ];
    }

    /// <summary>Games of four and five blocks.</summary>
    public IEnumerable<WordProblem> Alternations()
    {
        WordProblem Game(string name, string prefix, string matrix, bool isTrue = true)
        {
            var blocks = prefix.Split(' ');
            var quantifiers = blocks.Select(block =>
                $"({(block[0] == 'A' ? "forall" : "exists")} ({string.Join(' ', block[1..].Select(letter => $"({letter} W)"))}) ");
            return new(
                $"{blocks.Length - 1} alternations", name, w, isTrue,
                $"(assert {string.Concat(quantifiers)}{matrix}{new string(')', blocks.Length)})");
        }

        static string Within(string part, string whole) => $"(= (bvand {part} {whole}) {part})";
        return
        [
            Game("least-superset", "Aab Ec Ad Ee",
                $"(and {Within("a", "c")} {Within("b", "c")} (=> {Within("(bvor a b)", "d")} (= (bvor c e) d)))"),
            Game("next-number", "Aa Eb Ac Ed", "(=> (bvult a c) (and (bvult a b) (bvule d c) (= (bvadd b d) c)))"),
            Game("scale", "Aa Eb Ac Ed", "(and (bvule d one) (= (bvadd (bvmul c b) d) (bvadd (bvmul c a) c)))"),
            Game("midpoint", "Aab Ec Ad Ee",
                "(=> (and (bvule a d) (bvule d b)) (and (bvule e (bvadd (bvlshr (bvsub b a) one) one)) "
                + "(or (= (bvadd c e) d) (= (bvsub c e) d))))"),
            Game("always-between", "Aa Eb Ac Ed",
                "(and (bvule b (bvlshr a one)) (=> (bvult b c) (and (bvult b d) (bvult d c))))", isTrue: false),
            Game("carry-free-bit", "Ea Ab Ec Ad", "(and (= (bvand (bvadd c d) a) (bvand (bvxor b d) a)) (bvult one a))"),
            Game("nim", "Ea Ab Ec Ad Ee",
                $"(=> (and {Small("b")} {Small("d")}) (and {Small("a")} {Small("c")} {Small("e")} "
                + $"(= (bvadd a b c d e) {N(BigInteger.Pow(2, w - 2) + 5)})))"),
            Game("stay-below", "Aa Eb Ac Ed Ae",
                $"(=> (and {Small("a")} {Small("c")}) (and {Small("b")} {Small("d")} (distinct (bvadd a b c d) (bvor e least))))"),
            Game("undo-twice", "Ea Ab Ec Ad Ee",
                "(and (bvult c most) (bvule e d) (= (bvand (bvadd (bvxor (bvadd a b) c) e) a) (bvand d a)) (bvugt a one))"),
            Game("chase", "Ea Ab Ec Ad Ee",
                "(and (bvule (bvsub c a) (bvlshr b one)) (bvule (bvsub e c) (bvlshr d one)) (= (bvadd b d) e))", isTrue: false),
            Game("shift-back", "Ea Ab Ec Ad Ee",
                $"(and (bvugt a one) (bvult a {N(w)}) (=> (bvult d a) (= (bvlshr (bvshl c d) e) (bvlshr b a))))"),
        ];
    }

    private static string Each(int count, Func<int, string> term) => string.Join(' ', Enumerable.Range(0, count).Select(term));

    private static string Wide(int more, string term) => $"((_ zero_extend {more}) {term})";

    private static string Low(int width, string term) => $"((_ extract {width - 1} 0) {term})";

    private string N(BigInteger value) => $"(_ bv{value} {w})";

    /// <summary>A legal move takes from 1 to an eighth of all numbers.</summary>
    private string Small(string move) => $"(bvult (bvsub {move} one) {N(BigInteger.One << (w - 3))})";
}
