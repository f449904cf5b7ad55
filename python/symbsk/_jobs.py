"""The jobs of the command line. A timeout is in seconds, and a memory limit in bytes.

Each takes the command's options as keywords: `engine="bdd"` is `--engine bdd`, `no_simplify=True` is `--no-simplify`, and a
list repeats its option. Where the order matters, as with `--exists` and `--forall`, further arguments are passed as they are.
A formula may also be a term, whose free variables are then its first move.
"""

from __future__ import annotations

import dataclasses
import os
from collections.abc import Mapping, Sequence
from typing import Union

from ._evidence import Evidence, Formula
from ._expressions import BoolRef, declarations
from ._library import Context, Handle, texts
from ._results import Check, Result, result_of
from ._scripts import script_of
from ._strategies import Strategy, condition_of, model_of

Path = Union[str, "os.PathLike[str]"]
Option = Union[bool, int, float, Path, Sequence[Path], None]


def solve(
    formula: Formula | BoolRef | Path,
    *arguments: str,
    timeout: float | None = None,
    memory: int | None = None,
    threads: int | None = None,
    certify: bool = True,
    returns: Sequence[str] = (),
    **options: Option,
) -> Result:
    """Decides a formula, and builds its evidence unless `certify` is false.

    `returns` names further pieces to keep in memory: "log", and one of the proofs "resolution", "qrat", "dqrat"
    and "refutation".
    With `minimize` or `maximize` it finds the best move, and `returns` may name the "certificate" that achieves it.
    """
    kept = {"return": [*returns, "evidence"] if certify else returns}
    return _run(Context(timeout, memory, threads), "solve", [formula], [*arguments, *_words({**options, **kept})])


def count(
    formula: Formula | BoolRef | Path,
    *arguments: str,
    timeout: float | None = None,
    memory: int | None = None,
    threads: int | None = None,
    certify: bool = False,
    **options: Option,
) -> Result:
    """Counts the moves with which the outermost block's player wins. Under `certify` the result's `proof` is the evidence."""
    return _ask(Context(timeout, memory, threads), "count", formula, None, arguments, certify, options)


def eliminate(
    formula: Formula | BoolRef | Path,
    output: Path | None = None,
    *arguments: str,
    timeout: float | None = None,
    memory: int | None = None,
    threads: int | None = None,
    certify: bool = False,
    **options: Option,
) -> Result:
    """Finds the condition on the free variables, or on those of `keep`, under which the rest of the formula is true."""
    return _ask(Context(timeout, memory, threads), "eliminate", formula, output, arguments, certify, options)


def core(
    formula: Formula | BoolRef | Path,
    output: Path | None = None,
    *arguments: str,
    timeout: float | None = None,
    memory: int | None = None,
    threads: int | None = None,
    certify: bool = False,
    **options: Option,
) -> Result:
    """Finds clauses or conjuncts that are enough to make a formula false, with none to spare."""
    return _ask(Context(timeout, memory, threads), "core", formula, output, arguments, certify, options)


def check(
    formula: Formula | BoolRef | Path,
    evidence: Evidence | Strategy | Path,
    *arguments: str,
    timeout: float | None = None,
    memory: int | None = None,
    threads: int | None = None,
    **options: Option,
) -> Check:
    """Verifies evidence against a formula, or a strategy against a game's description, trusting neither."""
    evidence = evidence.certificate if isinstance(evidence, Strategy) else evidence
    result = _run(Context(timeout, memory, threads), "check", [formula, evidence], [*arguments, *_words(options)])
    play = " ".join(f"{name}={value}" for name, value in result.report.get("losingPlay", {}).items())
    message = result.report["message"] + (f"; losing play: {play}" if play else "")
    return Check({"valid": True, "invalid": False}.get(result.report["result"]), result.answer, message, result.pieces, result.report)


def synthesize(
    source: Formula | Path,
    output: Path | None = None,
    *,
    timeout: float | None = None,
    memory: int | None = None,
    threads: int | None = None,
    **options: Option,
) -> Result:
    """Turns a relation into a verified circuit, or with `partial` fills black boxes to meet a specification.

    The circuit is the result's `certificate`. Its answer says whether the relation is total, or the boxes can be filled.
    """
    return _run(Context(timeout, memory, threads), "synthesize", [source] if output is None else [source, output], _words(options))


def _words(options: Mapping[str, Option]) -> list[str]:
    """The options as the command line spells them."""
    words = []
    for name, value in options.items():
        flag = "--" + name.replace("_", "-")
        if value is True:
            words.append(flag)
        elif isinstance(value, (int, float, str, os.PathLike)) and value is not False:
            words += [flag, os.fspath(value) if isinstance(value, os.PathLike) else str(value)]
        elif value:
            for item in value:
                words += [flag, os.fspath(item)]
    return words


def _ask(
    context: Context,
    job: str,
    formula: Formula | BoolRef | Path,
    output: Path | None,
    arguments: Sequence[str],
    certify: bool,
    options: Mapping[str, Option],
) -> Result:
    inputs = [formula] if output is None else [formula, output]
    return _run(context, job, inputs, [*arguments, *_words({**options, "return": "evidence" if certify else None})])


def _run(context: Context, job: str, inputs: Sequence[Formula | BoolRef | Evidence | Path], options: list[str]) -> Result:
    """An input that is in memory takes the place of "-"."""
    terms = [held for held in inputs if isinstance(held, BoolRef)]
    parsed = [Formula.parse(script_of(terms))] if terms else inputs
    formula = next((held._handle for held in parsed if isinstance(held, Formula)), None)
    evidence = next((held._handle for held in inputs if isinstance(held, Evidence)), None)
    files = ["-" if isinstance(held, (Formula, BoolRef, Evidence)) else held for held in inputs]
    result = result_of(Handle(context.make("symbsk_run", texts(job, *options, "--", *files), formula, evidence)))
    return _in_words(result, terms[0]) if terms else result


def _in_words(result: Result, term: BoolRef) -> Result:
    has_model = result.answer is True and isinstance(result.report.get("words"), dict)
    return dataclasses.replace(
        result,
        model=model_of(declarations([term]), result) if has_model else None,
        strategy=result.certificate and Strategy(result.certificate),
        term=None if result.condition is None else condition_of(result.condition),
    )
