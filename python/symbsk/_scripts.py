"""Terms as SMT-LIB scripts, and the library's way of running those."""

from __future__ import annotations

from collections.abc import Sequence

from ._expressions import ExprRef, declarations
from ._library import Context, Handle, text, texts
from ._results import Result, result_of


def script_of(assertions: Sequence[ExprRef], also_reading: Sequence[ExprRef] = ()) -> str:
    """The commands that declare the free variables of all these terms, and assert the first ones."""
    lines = [read.declaration() for read in declarations([*assertions, *also_reading])]
    return "".join(f"{line}\n" for line in ["(set-logic ALL)", *lines, *(f"(assert {term.sexpr()})" for term in assertions)])


def run_script(context: Context, script: str, options: Sequence[str]) -> Result:
    return result_of(Handle(context.make("symbsk_run_script", text(script), texts(*options))))
