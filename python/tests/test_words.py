"""Terms, solvers and strategies. Run against the installed wheel, by .ci/manual."""

import operator
import random
import unittest
from xml.etree import ElementTree

import symbsk
from symbsk import (
    UGE, UGT, ULE, ULT, And, BitVec, BitVecs, BitVecSort, BitVecVal, Bool, Bools, BVAddNoOverflow, BVMulNoOverflow, Concat, Distinct,
    Exists, Extract, ForAll, Function, If, Implies, LShR, Not, Optimize, Or, RotateLeft, SignExt, Solver, SRem, Sum, UDiv, URem, ZeroExt,
    is_true, sat, simplify, substitute, unknown, unsat,
)


def signed(byte):
    return byte - 256 * (byte >> 7)


def solved(*assertions, expected=sat):
    solver = Solver(check=True)
    solver.add(*assertions)
    assert solver.check() == expected
    return solver


class WordTests(unittest.TestCase):
    def test_operators_mean_what_they_mean_in_z3(self):
        pairs = [(op, op) for op in (operator.add, operator.sub, operator.mul, operator.and_, operator.or_, operator.xor, operator.lshift)]
        pairs += [(op, lambda a, b, op=op: op(signed(a), signed(b))) for op in (operator.lt, operator.le, operator.gt, operator.ge)]
        pairs += [
            (operator.truediv, lambda a, b: int(signed(a) / signed(b))), (operator.mod, lambda a, b: signed(a) % signed(b)),
            (operator.rshift, lambda a, b: signed(a) >> b), (operator.eq, operator.eq), (operator.ne, operator.ne),
            (UDiv, operator.floordiv), (URem, operator.mod), (LShR, operator.rshift),
            (ULT, operator.lt), (ULE, operator.le), (UGT, operator.gt), (UGE, operator.ge),
            (SRem, lambda a, b: signed(a) - signed(b) * int(signed(a) / signed(b))), (RotateLeft, lambda a, b: a << b % 8 | a >> 8 - b % 8),
            (lambda a, b: BVAddNoOverflow(a, b, True), lambda a, b: signed(a) + signed(b) < 128),
            (lambda a, b: BVMulNoOverflow(a, b, True), lambda a, b: signed(a) * signed(b) < 128),
        ]
        draw = random.Random(1)
        for build, compute in pairs * 6:
            a, b = draw.randrange(256), draw.choice([draw.randrange(1, 256), draw.randrange(1, 9)])
            left, right = draw.choice([(BitVecVal(a, 8), b), (a, BitVecVal(b, 8))])
            value = simplify(build(left, right))
            self.assertEqual(compute(a, b) % 256, is_true(value) if isinstance(value, symbsk.BoolRef) else value.as_long(), (build, a, b))

    def test_a_model_gives_values_and_evaluates_terms(self):
        x, y = BitVecs("x y", 8)
        p, q = Bools("p q")
        model = solved([x + y == -3, Concat(Extract(3, 0, x), Extract(7, 4, y)) == 0x5F, x < 16, x >= 0], p, Not(q)).model()
        self.assertEqual((5, -8, True, False), (int(model[x]), model[y].as_signed_long(), bool(model[p]), bool(model[q])))
        self.assertEqual(0xFFF8 + 5, model.eval(SignExt(8, y) + ZeroExt(8, If(p & ~q, x, 0))).as_long())
        self.assertEqual("[x = 5, y = 248, p = True, q = False]", repr(model))
        self.assertEqual(["x", "y", "p", "q"], [word.name() for word in model])
        self.assertIsNone(model[BitVec("z", 8)])

    def test_a_strategy_is_called_checked_and_shown(self):
        a, b, c = BitVecs("a b c", 64)
        claim = ForAll([a, b], Exists([c], And(UGE(c, a), UGE(c, b), Or(c == a, c == b))))
        solver = solved(claim)
        strategy = solver.strategy()
        self.assertEqual(("a", "b"), strategy[c].parameters)
        self.assertEqual((2**63, 9, {"c": 2**64 - 1}), (strategy[c](3, 2**63), strategy["c"](b=4, a=9), strategy(a=-1, b=0)))
        self.assertRaises(TypeError, strategy[c], 3)
        self.assertRaises(symbsk.Error, strategy[c], 2**64, 0)
        self.assertRaises(symbsk.Error, strategy, d=1)
        self.assertIn("Skolem", solver.verified()[0])
        self.assertTrue(symbsk.check(claim, strategy))
        self.assertFalse(symbsk.check(ForAll([a, b], Exists([c], And(ULE(c, a), ULE(c, b)))), strategy))
        self.assertIn("input [63:0] a", strategy.verilog())
        self.assertIn("c =", "".join(ElementTree.fromstring(strategy._repr_svg_()).itertext()))
        self.assertIn("<svg", strategy._repr_html_())

    def test_after_unsat_the_strategy_gives_counterexamples(self):
        h, x = BitVecs("h x", 16)
        strategy = solved(ForAll(x, x * 2 != h + h), expected=unsat).strategy()
        self.assertTrue(all((2 * strategy[x](value) - 2 * value) % 2**16 == 0 for value in (0, 1, 40000)))

    def test_a_function_sees_only_its_arguments(self):
        x, y = BitVecs("x y", 3)
        f, g = (Function(name, BitVecSort(3), BitVecSort(3)) for name in "fg")
        model = solved(ForAll([x, y], f(x) + g(y) == x - y)).model()
        self.assertEqual(3, model.eval(f(5) + g(2)).as_long())
        solver = solved(ForAll([x, y], f(x) + g(y) == x * y), expected=unsat)
        self.assertRaises(symbsk.Error, solver.strategy)

    def test_an_empty_list_of_terms_adds_nothing(self):
        solver = Solver()
        solver.add(*[])
        self.assertEqual(solver.check(), sat)

    def test_scopes_cores_and_objectives(self):
        x, y = BitVecs("x y", 8)
        solver = Optimize()
        solver += ULT(y, x)
        solver.push()
        solver.assert_and_track(x == 0, "zero")
        solver.assert_and_track(y == y, "idle")
        self.assertEqual(unsat, solver.check(x != 5))
        self.assertEqual("[zero]", repr(solver.unsat_core()))
        self.assertRaises(symbsk.Error, solver.model)
        solver.pop()
        first, second = solver.minimize(x & 15), solver.maximize(y)
        self.assertEqual(sat, solver.check())
        self.assertEqual((0, 239, 240), (first.value().as_long(), second.value().as_long(), solver.model()[x].as_long()))

    def test_the_jobs_take_terms(self):
        s, t, x = BitVecs("s t x", 4)
        odd, p = BitVec("xor", 4), Bool("p_0")
        solvable = Exists([x], x * s == t)
        self.assertEqual(171, symbsk.count(solvable, check=True).count)
        condition = symbsk.eliminate(And(solvable, odd == s, p, Bool("p_1")), check=True).term
        solved(condition != And((-s | s) & t == t, odd == s, p, Bool("p_1")), expected=unsat)
        result = symbsk.solve(substitute(solvable, (s, BitVecVal(4, 4))), maximize="t", returns=["certificate"])
        self.assertEqual((12, 12, 3), (result.value, int(result.model[t]), result.strategy[x]() % 4))

    def test_long_and_shared_terms_stay_small(self):
        x = BitVec("x", 32)
        chain, doubled = x, x
        for number in range(20000):
            chain = chain + number
        for _ in range(31):
            doubled = doubled + doubled
        self.assertEqual(-sum(range(20000)) % 2**32, int(solved(chain == 0, Sum(doubled, doubled) == 0).model()[x]))

    def test_mistakes_are_errors_and_a_limit_is_unknown(self):
        x, y = BitVecs("x y", 64)
        for mistake in (lambda: x + BitVec("b", 8), lambda: And(x), lambda: BitVec("a|b", 8), lambda: If(x < y, 1, 0),
                        lambda: ForAll([x + 1], True), lambda: solved(x == 0, Bool("x"))):
            self.assertRaises(symbsk.Error, mistake)
        self.assertRaises(TypeError, bool, x < y)
        self.assertEqual(2, {x: 1, y: 2}[BitVec("y", 64)])
        solver = Solver()
        solver.set(timeout=50)
        solver.add(Implies(True, ZeroExt(64, x) * ZeroExt(64, y) == (2**61 - 1) * (2**64 - 59)), Distinct(x, y, 1))
        self.assertEqual((unknown, "time limit"), (solver.check(), solver.reason_unknown()))
        solver.add(1, 2)
        self.assertRaises(symbsk.Error, solver.check)
