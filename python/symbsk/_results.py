"""What the library's jobs return."""

from __future__ import annotations

import json
from dataclasses import dataclass, field
from decimal import Decimal
from typing import TYPE_CHECKING, Any

from ._evidence import Certificate, Evidence, evidence_at
from ._library import ANSWERS, Handle, call, text

if TYPE_CHECKING:
    from ._expressions import BoolRef
    from ._strategies import ModelRef, Strategy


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
    model: ModelRef | None = None
    """For a term that is true, the values of its free variables."""
    strategy: Strategy | None = None
    """For a term, the certificate as functions over words."""
    term: BoolRef | None = field(default=None, compare=False)
    """For a term, the condition as another."""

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


def whole_number(digits: str) -> int:
    """int() refuses a text of over 4300 digits."""
    return int(Decimal(digits))


def result_of(handle: Handle) -> Result:
    report = json.loads(call("symbsk_report", handle))
    pieces = {entry["name"]: _piece(handle, entry) for entry in report.get("pieces", [])}

    def first(kind: str) -> Evidence | None:
        return next((piece.evidence for piece in pieces.values() if piece.kind == kind and piece.evidence), None)

    def number(name: str) -> int | None:
        return whole_number(report[name]) if name in report else None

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
