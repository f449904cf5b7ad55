"""A solver for quantified Boolean formulas whose answers come with a strategy that can be checked, queried and drawn."""

from ._evidence import Certificate, Evidence, Forest, Formula
from ._incremental import Solver
from ._jobs import Check, Piece, Result, check, core, count, eliminate, solve, synthesize
from ._library import Error, LimitError

__all__ = [
    "Certificate", "Check", "Error", "Evidence", "Forest", "Formula", "LimitError", "Piece", "Result", "Solver",
    "check", "core", "count", "eliminate", "solve", "synthesize",
]
