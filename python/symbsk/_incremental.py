"""Solving clauses again and again. A timeout is in seconds, and a memory limit in bytes."""

from __future__ import annotations

import operator

from ._evidence import Certificate, Formula
from ._library import ANSWERS, Context, Error, call


def _literals(numbers: tuple[int, ...]) -> list[int]:
    """Checked before any is passed on, since C would cut a large number short, and take 0 for the end of a clause."""
    literals = [operator.index(number) for number in numbers]
    for literal in literals:
        if not 0 < abs(literal) < 2**31:
            raise Error(f"{literal} is no literal")
    return literals


class ClauseSolver:
    """An incremental solver for clauses, with variables numbered as in QDIMACS. What one call learns serves the later ones."""

    def __init__(self, *, timeout: float | None = None, memory: int | None = None, threads: int | None = None) -> None:
        """The limits hold for each call."""
        self._context = Context(timeout, memory, threads)
        self._levels: dict[int, int] = {}
        self._assumed: list[int] = []

    def declare(self, level: int, *variables: int) -> None:
        """Even levels are existential, and odd ones universal. A variable that is used undeclared gets level 0, the outermost."""
        for variable in _literals(variables):
            if variable < 0 or not 0 <= level < 2**31 or self._levels.setdefault(variable, level) != level:
                raise Error(f"variable {variable} cannot be put on level {level}")
            call("qipasir_new_variable", self._context, variable, level)

    def add(self, *literals: int) -> None:
        """Adds a clause."""
        for literal in [*self._use(literals), 0]:
            call("qipasir_add", self._context, literal)

    def push(self) -> None:
        """Begins clauses that `pop` takes back."""
        call("symbsk_push", self._context)

    def pop(self) -> None:
        """Takes back the clauses since the matching `push`."""
        call("symbsk_pop", self._context)

    def solve(self, *assumptions: int) -> bool | None:
        """The answer, or None after a limit. An existential assumption is a unit clause; a universal one is the opponent's move."""
        self._assumed = self._use(assumptions)
        for literal in self._assumed:
            call("qipasir_assume", self._context, literal)
        return ANSWERS[self._context.run("qipasir_solve")]

    @property
    def reason(self) -> str | None:
        """The limit that ended the last call."""
        return self._context.message or None

    def value(self, variable: int) -> bool | None:
        """The variable's value in the winner's outermost move, or None if it is not part of that."""
        literal = call("qipasir_val", self._context, *_literals((variable,)))
        return None if literal == 0 else bool(literal == variable)

    def core(self) -> list[int]:
        """Assumptions that are enough for the last answer."""
        return [literal for literal in self._assumed if self._context.run("qipasir_failed", literal)]

    def formula(self) -> Formula:
        """The formula of the last answer, with its assumptions."""
        return Formula(call("symbsk_get_formula", self._context))

    def certificate(self) -> Certificate:
        """The winner's strategy for `formula`. This may take as long as solving afresh."""
        return Certificate(self._context.make("symbsk_get_certificate"))

    def _use(self, numbers: tuple[int, ...]) -> list[int]:
        literals = _literals(numbers)
        for literal in literals:
            self._levels.setdefault(abs(literal), 0)
        return literals
