"""Formulas, and what proves their answers."""

from __future__ import annotations

import os
import warnings
from collections.abc import Mapping
from ctypes import c_byte
from functools import cached_property

from ._library import Context, Error, Handle, call, names, text

_OPEN, _FREE = -1, 2


def _read(function: str, argument: bytes, lenient: bool) -> int:
    """The library's switch holds for the calling thread, and here for this one call."""
    call("symbsk_set_lenient", int(lenient))
    try:
        return int(call(function, argument))
    finally:
        call("symbsk_set_lenient", 0)


def _input_value(name: str, value: object) -> int:
    """Python takes the text "0" for true, so nothing is converted."""
    if value is None:
        return _OPEN
    if value not in (0, 1):
        raise Error(f"the value of '{name}' must be True, False, 1, 0 or None, and not {value!r}")
    return int(bool(value))


class _Stored:
    def __init__(self, address: int) -> None:
        self._handle = Handle(address)
        for warning in names("symbsk_warnings", self._handle):
            warnings.warn(warning, stacklevel=3)

    def save(self, path: str | os.PathLike[str]) -> None:
        """Writes the format that the extension names, whole or not at all."""
        call("symbsk_save", self._handle, text(path))


class Formula(_Stored):
    """A QBF or DQBF. It never changes. What is untidy in its text, and what `lenient` assumed, become Python warnings."""

    @staticmethod
    def read(path: str | os.PathLike[str], *, lenient: bool = False) -> Formula:
        """Reads QDIMACS, DQDIMACS, QCIR, DQCIR, QAIGER or SMT-LIB, plain or compressed. One that looks damaged needs `lenient`."""
        return Formula(_read("symbsk_read_formula", text(path), lenient))

    @staticmethod
    def parse(source: str, *, lenient: bool = False) -> Formula:
        """The same from a text."""
        return Formula(_read("symbsk_parse_formula", text(source), lenient))

    @property
    def outermost(self) -> tuple[str, ...]:
        """The variables of the block that is played first."""
        return names("symbsk_outermost", self._handle)


class Evidence(_Stored):
    """A certificate, a proof or a log: anything that `check` takes."""

    @staticmethod
    def read(path: str | os.PathLike[str], *, lenient: bool = False) -> Evidence:
        """Reads ours or another tool's. A strategy comes back as a `Certificate`."""
        return evidence_at(_read("symbsk_read_evidence", text(path), lenient))


class Certificate(Evidence):
    """A winning strategy: for each of the winner's variables, a function of the loser's earlier ones."""

    @staticmethod
    def read(path: str | os.PathLike[str], *, lenient: bool = False) -> Certificate:
        """Reads a DDDMP forest, or an AIGER, BLIF or Verilog circuit."""
        evidence = Evidence.read(path, lenient=lenient)
        if not isinstance(evidence, Certificate):
            raise Error(f"{path}: this is a proof or a log, not a certificate")
        return evidence

    @cached_property
    def inputs(self) -> tuple[str, ...]:
        """The loser's variables."""
        return names("symbsk_inputs", self._handle)

    @cached_property
    def outputs(self) -> tuple[str, ...]:
        """The winner's variables."""
        return names("symbsk_outputs", self._handle)

    def query(self, values: Mapping[str, bool | None] | Mapping[int, bool | None]) -> dict[str, bool | None]:
        """The replies that these values of inputs decide. An input of None is not given; a reply of None wins either way."""
        given = {str(name): _input_value(str(name), value) for name, value in values.items()}
        for stranger in given.keys() - self.inputs:
            raise Error(f"the certificate has no input '{stranger}'")
        inputs = (c_byte * len(self.inputs))(*(given.get(name, _OPEN) for name in self.inputs))
        outputs = (c_byte * len(self.outputs))()
        call("symbsk_query", self._handle, inputs, outputs)
        return {name: None if value == _FREE else bool(value) for name, value in zip(self.outputs, outputs) if value != _OPEN}

    def forest(self, formula: Formula | None = None, *, timeout: float | None = None) -> Forest:
        """The strategy as decision diagrams. Given the formula that it wins, they leave a variable free where either value wins."""
        return Forest(Context(timeout).make("symbsk_forest", self._handle, formula and formula._handle))

    def text(self, format: str) -> str:
        """What `save` would write for one of the extensions aag, blif, v, smt2, dddmp, dot, svg and html."""
        return str(Context().make("symbsk_text", self._handle, text(format)).decode())

    def __repr__(self) -> str:
        return f"<{type(self).__name__}: {len(self.outputs)} functions of {len(self.inputs)} inputs>"


class Forest(Certificate):
    """A strategy as decision diagrams. A notebook shows it as a picture."""

    def svg(self) -> str:
        """The picture: an overview that fits a page. `save` also writes .html, which unfolds on a click."""
        return self.text("svg")

    def _repr_svg_(self) -> str:
        return self.svg()


def evidence_at(address: int) -> Evidence:
    """Takes over a handle."""
    return Certificate(address) if call("symbsk_is_certificate", address) else Evidence(address)
