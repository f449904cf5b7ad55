"""Solvers that are used as Z3's are. A timeout is in seconds, but in `set` in milliseconds, and a memory limit is in bytes."""

from __future__ import annotations

from dataclasses import dataclass, field

from ._evidence import Certificate, Formula
from ._expressions import BitVecNumRef, BitVecRef, BoolRef, ExprRef, Value, declarations, symbol, words
from ._incremental import ClauseSolver
from ._library import Error, call
from ._operators import Bool, Not, Values, truths
from ._results import Result, whole_number
from ._scripts import run_script, script_of
from ._strategies import ModelRef, Strategy, model_of


@dataclass(frozen=True)
class CheckSatResult:
    """One of `sat`, `unsat` and `unknown`."""

    _name: str

    def __bool__(self) -> bool:
        raise TypeError("compare the result with sat or unsat, since it can be unknown")

    def __repr__(self) -> str:
        return self._name


sat, unsat, unknown = CheckSatResult("sat"), CheckSatResult("unsat"), CheckSatResult("unknown")


@dataclass
class _Level:
    """What was said since a push."""

    assertions: list[ExprRef] = field(default_factory=list)
    trackers: list[ExprRef] = field(default_factory=list)
    objectives: list[Objective] = field(default_factory=list)


class Objective:
    """A word that is to be least or greatest, read without a sign."""

    def __init__(self, term: ExprRef, command: str) -> None:
        self._term = term
        self._command = f"({command} {term.sexpr()})"
        self._value: int | None = None

    def value(self) -> BitVecNumRef:
        """The optimum that the last `check` has found."""
        if self._value is None:
            raise Error("the last check has found no optimum")
        return BitVecNumRef(self._value, self._term.sort().width)

    lower = upper = value


class Solver(ClauseSolver):
    """Takes terms, with `add`, `check` and `model`. Or it takes clauses of numbers, with `add` and `solve`."""

    def __init__(self, *, timeout: float | None = None, memory: int | None = None, threads: int | None = None, check: bool = False) -> None:
        """The limits hold for each call. With `check`, an answer about terms counts only once its evidence has passed the checker."""
        super().__init__(timeout=timeout, memory=memory, threads=threads)
        self._options = ["--check"] if check else []
        self._stack = [_Level()]
        self._has_clauses = False
        self._last: tuple[Result, list[ExprRef], list[ExprRef]] | None = None

    def set(self, name: str | None = None, value: object = None, **options: object) -> None:
        """Takes `timeout`, in milliseconds. Z3's other options only steer its own search, and change nothing."""
        timeout = value if name == "timeout" else options.get("timeout")
        if isinstance(timeout, (int, float)):
            call("symbsk_set_timeout", self._context, timeout / 1000)

    def add(self, *assertions: Values) -> None:
        """Adds terms that must hold, one by one or in lists. Whole numbers are the literals of one clause."""
        if any(isinstance(item, (ExprRef, bool)) or not hasattr(item, "__index__") for item in assertions):
            self._stack[-1].assertions += truths(assertions)
        else:
            super().add(*assertions)  # type: ignore[arg-type]

            # With no argument this is the empty clause for `solve`, and as in Z3 it is nothing for `check`.
            self._has_clauses |= bool(assertions)

    append = assert_exprs = add

    def __iadd__(self, assertions: Values) -> Solver:
        self.add(assertions)
        return self

    def assert_and_track(self, assertion: Value, tracker: BoolRef | str) -> None:
        """Adds an assertion, for which the tracker stands in `unsat_core`."""
        tracker = Bool(tracker) if isinstance(tracker, str) else tracker
        self.add(~tracker | assertion)
        self._stack[-1].trackers.append(tracker)

    def assertions(self) -> list[ExprRef]:
        return [assertion for level in self._stack for assertion in level.assertions]

    def push(self) -> None:
        """Begins assertions or clauses that `pop` takes back."""
        super().push()
        self._stack.append(_Level())

    def pop(self, count: int = 1) -> None:
        """Takes back all that was added since the matching `push`."""
        for _ in range(count):
            super().pop()
            self._stack.pop()

    def num_scopes(self) -> int:
        return len(self._stack) - 1

    def reset(self) -> None:
        """Takes back all terms."""
        self.pop(self.num_scopes())
        self._stack = [_Level()]

    def sexpr(self) -> str:
        """The assertions as SMT-LIB."""
        return self._script(self.assertions(), self._trackers())

    def to_smt2(self) -> str:
        """The same as a whole script."""
        return self.sexpr() + "(check-sat)\n"

    def solve(self, *assumptions: int) -> bool | None:
        """For clauses: the answer, or None after a limit. An existential assumption is a unit clause, and a universal one a move."""
        if self.assertions():
            raise Error("solve is for clauses, and this solver has terms; use check")
        self._last = None
        return super().solve(*assumptions)

    def check(self, *assumptions: Values) -> CheckSatResult:
        """Whether the assertions can hold, together with these further ones. A limit gives `unknown`."""
        if self._has_clauses:
            raise Error("check is for terms, and this solver has clauses; use solve")
        self._last = None
        assertions, assumed = self.assertions(), self._trackers() + truths(assumptions)
        script = self._script(assertions, assumed) + "(check-sat)\n(get-model)\n"
        result = run_script(self._context, script, [*self._options, "--return", "certificate"])
        self._last = (result, assertions, assumed)
        values = result.report.get("objectives")
        for place, objective in enumerate(self._objectives()):
            objective._value = whole_number(values[place]) if values else None
        return {True: sat, False: unsat, None: unknown}[result.answer]

    def model(self) -> ModelRef:
        """After `sat`, the values of the free variables."""
        result, assertions, assumed = self._after(True, "a model")
        return model_of(declarations([*assertions, *assumed, *(objective._term for objective in self._objectives())]), result)

    def strategy(self) -> Strategy:
        """The winner's functions: after `sat` those of the existential variables, and after `unsat` those of the universal ones."""
        return Strategy(self.certificate())

    def unsat_core(self) -> list[ExprRef]:
        """After `unsat`, trackers and assumptions that cannot hold together with the other assertions. None is spare."""
        _, assertions, assumed = self._after(False, "a core")
        script = self._script(assertions, assumed, is_named=True) + "(check-sat)\n(get-unsat-core)\n"
        core = run_script(self._context, script, self._options).report.get("core")
        return [term for place, term in enumerate(assumed) if core is None or _core_name(place) in core]

    def reason_unknown(self) -> str:
        return (self._last[0].reason if self._last else self.reason) or ""

    def verified(self) -> list[str]:
        """What the checker has verified of the last answer. Without `check=True` that is nothing."""
        return list(self._last[0].report.get("verified", [])) if self._last else []

    def formula(self) -> Formula:
        """The formula of the last answer, with its assumptions."""
        return Formula.parse(self._script(*self._last[1:]) + "(check-sat)\n") if self._last else super().formula()

    def certificate(self) -> Certificate:
        """The winner's strategy for `formula`, bit by bit. For clauses this may take as long as solving afresh."""
        if self._last is None:
            return super().certificate()
        result = self._last[0]
        if result.certificate is None:
            raise Error(f"there is no strategy: {result.pieces['the certificate'].reason}")
        return result.certificate

    def __repr__(self) -> str:
        return repr(self.assertions())

    def _trackers(self) -> list[ExprRef]:
        return [tracker for level in self._stack for tracker in level.trackers]

    def _objectives(self) -> list[Objective]:
        return [objective for level in self._stack for objective in level.objectives]

    def _after(self, answer: bool, piece: str) -> tuple[Result, list[ExprRef], list[ExprRef]]:
        if self._last is None or self._last[0].answer is not answer:
            raise Error(f"the last check has not given {piece}")
        return self._last

    def _script(self, assertions: list[ExprRef], assumed: list[ExprRef], is_named: bool = False) -> str:
        lines = [script_of(assertions, also_reading=[*assumed, *(objective._term for objective in self._objectives())])]
        for place, term in enumerate(assumed):
            lines.append(f"(assert (! {term.sexpr()} :named {_core_name(place)}))\n" if is_named else f"(assert {term.sexpr()})\n")
        return "".join([*lines, *(objective._command + "\n" for objective in self._objectives())])


def _core_name(place: int) -> str:
    """No variable's name begins with a blank."""
    return symbol(f" {place}")


class Optimize(Solver):
    """A solver whose model is the best for the first objective, among those the best for the second, and so on."""

    def minimize(self, term: BitVecRef) -> Objective:
        return self._aim(term, "minimize")

    def maximize(self, term: BitVecRef) -> Objective:
        return self._aim(term, "maximize")

    def _aim(self, term: BitVecRef, command: str) -> Objective:
        self._stack[-1].objectives.append(Objective(words([term])[0], command))
        return self._stack[-1].objectives[-1]


def prove(claim: Value, *, timeout: float | None = None) -> bool | None:
    """Prints "proved" once the checker has accepted the evidence, or else a counterexample. After a limit it returns None."""
    solver = Solver(timeout=timeout, check=True)
    solver.add(Not(claim))
    result = solver.check()
    print("proved" if result == unsat else f"counterexample\n{solver.model()}" if result == sat else "failed to prove")
    return {unsat: True, sat: False}.get(result)
