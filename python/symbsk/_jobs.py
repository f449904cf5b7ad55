"""The jobs of the command line. A timeout is in seconds, and a memory limit in bytes.

Each takes the command's options as keywords: `engine="bdd"` is `--engine bdd`, `no_simplify=True` is `--no-simplify`, and a
list repeats its option. Where the order matters, as with `--exists` and `--forall`, further arguments are passed as they are.
"""

from __future__ import annotations

import json
import os
from collections.abc import Mapping, Sequence
from ctypes import c_char_p
from dataclasses import dataclass, field
from decimal import Decimal
from typing import Any, Union

from ._evidence import Certificate, Evidence, Formula, evidence_at
from ._library import ANSWERS, Context, Handle, call, text

Path = Union[str, "os.PathLike[str]"]
Option = Union[bool, int, float, Path, Sequence[Path], None]


@dataclass(frozen=True)
class Piece:
    """One thing that a job was asked for, and what became of it."""

    name: str
    """Its file as that was named, or else words such as "the certificate"."""
    kind: str
    """One of log, certificate, proof, formula, move, check, export and result."""
    state: str
    """One of verified, unverified and missing."""
    shortfall: str | None = None
    """Why it is missing: limit, inapplicable, failure or rejected."""
    reason: str | None = None
    """The same in words."""
    evidence: Evidence | None = None


@dataclass(frozen=True)
class Result:
    """What a job found."""

    answer: bool | None
    """None after a limit, and under `check=True` until a piece has proved it. It stands even if pieces are missing."""
    reason: str | None = None
    """The limit that cost the answer, or only a piece."""
    certificate: Certificate | None = None
    """The winner's strategy, or the synthesized circuit. A false DQBF has `proof` instead."""
    proof: Evidence | None = None
    """For a count, an optimum, a condition or a core, the evidence for the whole claim."""
    move: dict[str, bool] = field(default_factory=dict)
    """The certificate's values for the outermost block, if that block's player wins."""
    log: Evidence | None = None
    moves: list[dict[str, bool]] = field(default_factory=list)
    """Under `all_moves=True`, the winning moves, or with `cubes=True` their cubes."""
    pieces: dict[str, Piece] = field(default_factory=dict, compare=False)
    """What became of each piece that was asked for, by its name."""
    report: dict[str, Any] = field(default_factory=dict, compare=False, repr=False)
    """All that the command prints under `--json`."""
    complete: bool = False
    """Whether a count, an optimum, a condition or a core was found in full, and under `check=True` has passed."""
    count: int | None = None
    """The number of winning moves, or None after a limit."""
    at_least: int | None = None
    """A bound on that number, which stands after a limit too."""
    at_most: int | None = None
    value: int | None = None
    """Under `minimize` or `maximize`, the best value so far. It goes with `move`."""
    condition: Certificate | None = None
    """What `eliminate` found: a circuit with the kept variables as inputs, and one output."""
    core: list[str] | None = None
    """The names of conjuncts that are enough for "false", or for clauses their places in the file, from 1."""

    def __bool__(self) -> bool:
        raise TypeError("a result can be unknown; look at its answer")


@dataclass(frozen=True)
class Check:
    """What `check` found. As a condition it is true only if the evidence is valid."""

    valid: bool | None
    """None if the check was undecided."""
    answer: bool | None
    """The answer that valid evidence proves."""
    message: str
    pieces: dict[str, Piece] = field(default_factory=dict, compare=False)
    report: dict[str, Any] = field(default_factory=dict, compare=False, repr=False)

    def __bool__(self) -> bool:
        return self.valid is True


def solve(
    formula: Formula | Path,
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
    formula: Formula | Path,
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
    formula: Formula | Path,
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
    formula: Formula | Path,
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
    formula: Formula | Path,
    evidence: Evidence | Path,
    *arguments: str,
    timeout: float | None = None,
    memory: int | None = None,
    threads: int | None = None,
    **options: Option,
) -> Check:
    """Verifies evidence against a formula, or a strategy against a game's description, trusting neither."""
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
    formula: Formula | Path,
    output: Path | None,
    arguments: Sequence[str],
    certify: bool,
    options: Mapping[str, Option],
) -> Result:
    inputs = [formula] if output is None else [formula, output]
    return _run(context, job, inputs, [*arguments, *_words({**options, "return": "evidence" if certify else None})])


def _run(context: Context, job: str, inputs: Sequence[Formula | Evidence | Path], options: list[str]) -> Result:
    """An input that is in memory takes the place of "-"."""
    formula = next((held._handle for held in inputs if isinstance(held, Formula)), None)
    evidence = next((held._handle for held in inputs if isinstance(held, Evidence)), None)
    files = ["-" if isinstance(held, (Formula, Evidence)) else held for held in inputs]
    words = [text(word) for word in (job, *options, "--", *files)]
    handle = Handle(context.make("symbsk_run", (c_char_p * (len(words) + 1))(*words), formula, evidence))
    report = json.loads(call("symbsk_report", handle))
    pieces = {entry["name"]: _piece(handle, entry) for entry in report.get("pieces", [])}

    def first(kind: str) -> Evidence | None:
        return next((piece.evidence for piece in pieces.values() if piece.kind == kind and piece.evidence), None)

    def number(name: str) -> int | None:
        # int() refuses a text of over 4300 digits.
        return int(Decimal(report[name])) if name in report else None

    certificate, condition = first("certificate"), first("result")
    return Result(
        ANSWERS[call("symbsk_answer", handle)],
        report.get("reason"),
        certificate if isinstance(certificate, Certificate) else None,
        first("proof"),
        _move(report.get("assignment", {})),
        first("log"),
        [_move(move) for move in report.get("moves", [])],
        pieces,
        report,
        complete=any(piece.kind == "result" and piece.state != "missing" for piece in pieces.values()),
        count=number("count"),
        at_least=number("atLeast"),
        at_most=number("atMost"),
        value=number("value"),
        condition=condition if isinstance(condition, Certificate) else None,
        core=report.get("core"),
    )


def _piece(handle: Handle, entry: dict[str, str]) -> Piece:
    address = call("symbsk_piece_evidence", handle, text(entry["name"]))
    return Piece(**entry, evidence=None if address is None else evidence_at(address))


def _move(values: dict[str, int]) -> dict[str, bool]:
    return {name: bool(value) for name, value in values.items()}
