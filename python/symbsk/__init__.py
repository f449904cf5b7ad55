"""A solver for quantified Boolean formulas whose answers come with a strategy that can be checked, queried and drawn."""

from ._evidence import Certificate, Evidence, Forest, Formula
from ._library import Error, LimitError
from ._solving import Check, Result, Solver, check, solve

__all__ = ["Certificate", "Check", "Error", "Evidence", "Forest", "Formula", "LimitError", "Result", "Solver", "check", "solve"]
