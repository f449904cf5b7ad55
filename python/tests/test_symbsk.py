"""Run against the installed wheel, by .ci/manual."""

import importlib.metadata
import itertools
import os
import random
import signal
import subprocess
import sys
import tempfile
import threading
import unittest
from pathlib import Path
from xml.etree import ElementTree

import symbsk

DATA = Path(__file__).parents[2] / "data"
COPY = "forall(u)\nexists(e)\noutput(-g)\ng = xor(u, e)\n"


def hard():
    """Random clauses just beyond the threshold, which no engine refutes in the time that a test waits."""
    draw, count = random.Random(1), 400
    clauses = [[draw.choice([-1, 1]) * draw.randint(1, count) for _ in range(4)] for _ in range(count * 11)]
    return symbsk.Formula.parse(f"p cnf {count} {len(clauses)}\n" + "".join(" ".join(map(str, [*c, 0])) + "\n" for c in clauses))


class SymbSkTests(unittest.TestCase):
    def test_a_certificate_is_checked_queried_and_read_back(self):
        formula = symbsk.Formula.parse(COPY)
        result = symbsk.solve(formula)
        self.assertEqual((True, {}, ("u",), ("e",)), (result.answer, result.move, result.certificate.inputs, result.certificate.outputs))
        self.assertEqual([{}, {"e": False}, {"e": True}], [result.certificate.query(given) for given in ({}, {"u": False}, {"u": True})])
        with tempfile.TemporaryDirectory() as folder:
            result.certificate.save(Path(folder, "é.aag"))
            verdict = symbsk.check(formula, symbsk.Certificate.read(Path(folder, "é.aag")))
        self.assertEqual((True, True, True), (bool(verdict), verdict.valid, verdict.answer))

    def test_the_questions_give_numbers_and_evidence(self):
        wide = symbsk.Formula.parse("p cnf 15000 1\n1 2 0\n")
        self.assertEqual(3 << 14998, symbsk.count(wide).count)
        lock = DATA / "questions" / "locked-adder.v"
        best = symbsk.solve(lock, exists="key", minimize="key*", returns=["certificate"])
        self.assertEqual((True, 4, 4), (best.complete, best.value, sum(best.move.values())))
        self.assertEqual(best.move, best.certificate.query({}))
        self.assertIn("minimum", symbsk.check(lock, best.proof, exists="key").message)
        condition = symbsk.eliminate(lock, forall="a,b", check=True).condition
        self.assertEqual({"condition": True}, condition.query(best.move))
        arbiter = symbsk.Formula.read(DATA / "questions" / "arbiter.qcir")
        core = symbsk.core(arbiter, certify=True)
        self.assertEqual(["apart13", "first_never_waits", "third_waits_for_second"], core.core)
        self.assertTrue(symbsk.check(arbiter, core.proof))
        stopped = symbsk.count(hard(), timeout=0.2)
        self.assertEqual((False, None, 0), (stopped.complete, stopped.count, stopped.at_least))

    def test_a_strategy_for_another_formula_is_invalid(self):
        certificate = symbsk.solve(symbsk.Formula.parse(COPY)).certificate
        other = symbsk.Formula.parse(COPY.replace("-g", "g"))
        verdict = symbsk.check(other, certificate)
        self.assertEqual((False, False, None), (bool(verdict), verdict.valid, verdict.answer))
        self.assertIn("losing play: u=", verdict.message)
        self.assertRaises(symbsk.Error, certificate.forest, other)

    def test_a_false_dqbf_has_a_proof(self):
        formula = symbsk.Formula.parse("forall(u, v)\ndepend(e, v)\ndepend(f, u)\noutput(g)\ng = xor(u, e)\n")
        result = symbsk.solve(formula)
        self.assertEqual((False, None, False), (result.answer, result.certificate, symbsk.check(formula, result.proof).answer))

    def test_keywords_are_the_options_of_the_command(self):
        formula = symbsk.Formula.parse(COPY)
        result = symbsk.solve(formula, engine="search", returns=["log", "resolution"], check=True, no_simplify=True)
        self.assertEqual({"verified"}, {piece.state for piece in result.pieces.values()})
        self.assertEqual([True] * 3, [symbsk.check(formula, piece).answer for piece in (result.certificate, result.log, result.proof)])
        self.assertRaisesRegex(symbsk.Error, "no option --oracle", symbsk.solve, formula, oracle=True)

    def test_a_question_about_a_circuit_lists_its_moves(self):
        result = symbsk.solve(DATA / "lock.v", exists="key*", goal="correct=1", all_moves=True)
        keys = sorted(sum(move[f"key[{bit}]"] << bit for bit in range(3)) for move in result.moves)
        self.assertEqual([4, 7], keys)

    def test_a_synthesized_circuit_is_returned_verified(self):
        result = symbsk.synthesize(symbsk.Formula.parse(COPY))
        self.assertEqual((True, "verified"), (result.answer, result.pieces["the circuit"].state))
        self.assertEqual({"e": True}, result.certificate.query({"u": True}))

    def test_a_forest_draws_itself_and_may_leave_variables_free(self):
        formula = symbsk.Formula.parse("forall(<u>)\nexists(e)\noutput(g)\ng = or(<u>, e)\n")
        forest = symbsk.solve(formula).certificate.forest(formula)
        self.assertEqual([{"e": True}, {"e": None}], [forest.query({"<u>": value}) for value in (False, True)])
        self.assertIn("<u>", ElementTree.fromstring(forest._repr_svg_()).itertext())

    def test_incremental_answers_agree_with_brute_force(self):
        for seed in range(30):
            draw, solver, clauses = random.Random(seed), symbsk.Solver(), []
            solver.declare(1, 3)
            solver.declare(2, 4)
            for _ in range(6):
                clauses.append([draw.choice([-1, 1]) * variable for variable in draw.sample([1, 2, 3, 4], 3)])
                solver.add(*clauses[-1])
                assumed = draw.choice([-2, -1, 1, 2])
                wins = [move for move in itertools.product([-1, 1], [-2, 2]) if assumed in move and all(
                    any(all({*move, u, e} & set(clause) for clause in clauses) for e in (-4, 4)) for u in (-3, 3))]
                self.assertEqual(bool(wins), solver.solve(assumed))
                self.assertEqual(bool(wins), tuple(v if solver.value(v) else -v for v in (1, 2)) in wins)
                self.assertEqual(bool(wins), symbsk.check(solver.formula(), solver.certificate()).answer)

    def test_bad_input_raises_and_spoils_nothing(self):
        self.assertRaisesRegex(symbsk.Error, "text:2: ", symbsk.Formula.parse, "p cnf 1 1\nx\n")
        self.assertRaisesRegex(symbsk.Error, "no such file", symbsk.Formula.read, DATA / "none.qcir")
        self.assertRaises(symbsk.Error, symbsk.Formula.parse, "p cnf 1 1\n1 0\n\0-1 0\n")
        self.assertWarnsRegex(UserWarning, "declares 1 variables", symbsk.Formula.parse, "p cnf 1 1\n2 0\n")
        self.assertRaises(TypeError, bool, symbsk.solve(symbsk.Formula.parse(COPY)))
        solver = symbsk.Solver()
        solver.add(1)
        for mistake in (solver.pop, solver.certificate, lambda: solver.add(-1, 0), lambda: solver.add(2**32 - 1)):
            self.assertRaises(symbsk.Error, mistake)
        self.assertRaises(symbsk.Error, solver.declare, 1, 1)
        self.assertEqual((False, [-1]), (solver.solve(2, -1), solver.core()))

    def test_a_query_takes_booleans_and_none_alone(self):
        certificate = symbsk.solve(symbsk.Formula.parse(COPY)).certificate
        self.assertEqual([{"e": False}, {"e": True}, {}], [certificate.query({"u": value}) for value in (0, True, None)])
        for value in ("0", 2):
            self.assertRaises(symbsk.Error, certificate.query, {"u": value})

    def test_a_damaged_formula_needs_lenient(self):
        with self.assertWarnsRegex(UserWarning, "assumed that the header is wrong"):
            symbsk.Formula.parse("p cnf 1 2\n1 0\n", lenient=True)
        self.assertRaises(symbsk.Error, symbsk.Formula.parse, "p cnf 1 2\n1 0\n")

    def test_the_host_keeps_its_signals_and_most_of_its_address_space(self):
        script = f"""if True:
            import os, re, resource, signal
            def status(field):
                return re.search(field + r":\\s+(\\w+)", open("/proc/self/status").read())[1]
            signal.signal(signal.SIGPIPE, signal.SIG_DFL)
            resource.setrlimit(resource.RLIMIT_AS, (8 << 30, 8 << 30))
            ignored = status("SigIgn")
            import symbsk
            assert symbsk.solve(symbsk.Formula.parse({COPY!r})).answer
            assert status("SigIgn") == ignored
            print(int(status("VmSize")) >> 20)"""
        for reserve, gigabytes in (("", 1), ("3072", 3)):
            printed = subprocess.check_output([sys.executable, "-I", "-c", script], env={**os.environ, "SYMBSK_RESERVE_MB": reserve})
            self.assertEqual(gigabytes, int(printed))

    def test_a_heap_that_outgrows_its_address_space_is_a_memory_limit(self):
        script = """if True:
            import random, symbsk
            draw = random.Random(1).randint
            clauses = "".join(f"{draw(1, 200000)} -{draw(1, 200000)} {draw(1, 200000)} 0\\n" for _ in range(900000))
            print(symbsk.solve(symbsk.Formula.parse("p cnf 200000 900000\\n" + clauses), timeout=60).reason)"""
        printed = subprocess.check_output([sys.executable, "-I", "-c", script], env={**os.environ, "SYMBSK_RESERVE_MB": "256"})
        self.assertEqual(b"memory limit\n", printed)

    def test_the_wheel_carries_its_notices(self):
        self.assertIn("Microsoft Public License", importlib.metadata.distribution("symbsk").read_text("THIRD-PARTY-NOTICES.txt"))

    def test_a_limit_gives_no_answer_and_ctrl_c_is_heard(self):
        self.assertEqual(symbsk.Result(None, "time limit"), symbsk.solve(hard(), timeout=0.1))
        threading.Timer(0.2, os.kill, [os.getpid(), signal.SIGINT]).start()
        handler = signal.signal(signal.SIGINT, signal.default_int_handler)
        self.addCleanup(signal.signal, signal.SIGINT, handler)
        self.assertRaises(KeyboardInterrupt, symbsk.solve, hard())

    def test_a_forked_child_is_refused_instead_of_hanging(self):
        formula = symbsk.Formula.parse(COPY)
        child = os.fork()
        if child == 0:
            try:
                symbsk.solve(formula)
            except symbsk.Error:
                os._exit(7)
            os._exit(0)
        self.assertEqual(7, os.waitstatus_to_exitcode(os.waitpid(child, 0)[1]))
