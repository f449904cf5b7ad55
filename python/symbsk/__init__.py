"""A solver for quantified Booleans and bit-vectors whose answers come with a strategy that can be checked, called and drawn."""

from ._evidence import Certificate, Evidence, Forest, Formula
from ._expressions import BitVecNumRef, BitVecRef, BoolRef, ExprRef, FuncDeclRef, SortRef
from ._jobs import check, core, count, eliminate, solve, synthesize
from ._library import Error, LimitError
from ._operators import (
    And, BVAddNoOverflow, BVMulNoOverflow, BVRedAnd, BVRedOr, BitVec, BitVecSort, BitVecVal, BitVecs, Bool, BoolSort, BoolVal, Bools,
    Concat, Const, Consts, Distinct, Exists, Extract, ForAll, Function, If, Implies, LShR, Not, Or, Product, RepeatBitVec, RotateLeft,
    RotateRight, SRem, SignExt, Sum, UDiv, UGE, UGT, ULE, ULT, URem, Xor, ZeroExt, is_false, is_true, substitute,
)
from ._results import Check, Piece, Result
from ._solver import CheckSatResult, Objective, Optimize, Solver, prove, sat, unknown, unsat
from ._strategies import ModelRef, Strategy, StrategyFunction, simplify

__all__ = [
    "And", "BVAddNoOverflow", "BVMulNoOverflow", "BVRedAnd", "BVRedOr", "BitVec", "BitVecNumRef", "BitVecRef", "BitVecSort", "BitVecVal",
    "BitVecs", "Bool", "BoolRef", "BoolSort", "BoolVal", "Bools", "Certificate", "Check", "CheckSatResult", "Concat", "Const", "Consts",
    "Distinct", "Error", "Evidence", "Exists", "ExprRef", "Extract", "ForAll", "Forest", "Formula", "FuncDeclRef", "Function", "If",
    "Implies", "LShR", "LimitError", "ModelRef", "Not", "Objective", "Optimize", "Or", "Piece", "Product", "RepeatBitVec", "Result",
    "RotateLeft", "RotateRight", "SRem", "SignExt", "Solver", "SortRef", "Strategy", "StrategyFunction", "Sum", "UDiv", "UGE", "UGT",
    "ULE", "ULT", "URem", "Xor", "ZeroExt", "check", "core", "count", "eliminate", "is_false", "is_true", "prove", "sat", "simplify",
    "solve", "substitute", "synthesize", "unknown", "unsat",
]
