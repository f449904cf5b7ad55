"""The functions that build terms, under the names that they have in Z3."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from typing import Union, overload

from ._expressions import (
    BOOL, FALSE, TRUE, BitVecNumRef, BitVecRef, BoolRef, ExprRef, FuncDeclRef, SortRef, Value, alike, cast, compare, declarations, make,
    symbol, word, words,
)
from ._library import Error

Values = Union[Value, Iterable[Value]]
"""Operands may come one by one, or in lists."""


def flattened(values: Iterable[Values]) -> list[Value]:
    return [item for value in values for item in (value if isinstance(value, Iterable) else [value])]


def truths(values: Iterable[Values]) -> list[ExprRef]:
    return [cast(value, BOOL) for value in flattened(values)]


def _names(names: str | Iterable[str]) -> list[str]:
    return names.split() if isinstance(names, str) else list(names)


def BoolSort() -> SortRef:
    return BOOL


def BitVecSort(width: int) -> SortRef:
    if width < 1:
        raise Error("a bit-vector has at least one bit")
    return SortRef(width)


def _vector_sort(width: int | SortRef) -> SortRef:
    return BitVecSort(width.width if isinstance(width, SortRef) else width)


def Const(name: str, sort: SortRef) -> ExprRef:
    return FuncDeclRef(name, (), sort)()


def Consts(names: str | Iterable[str], sort: SortRef) -> list[ExprRef]:
    return [Const(name, sort) for name in _names(names)]


def Bool(name: str) -> BoolRef:
    return BoolRef(BOOL, symbol(name), reads=[FuncDeclRef(name, (), BOOL)])


def Bools(names: str | Iterable[str]) -> list[BoolRef]:
    """One for each name. A text has its names between blanks."""
    return [Bool(name) for name in _names(names)]


def BoolVal(value: bool) -> BoolRef:
    return TRUE if value else FALSE


def BitVec(name: str, width: int | SortRef) -> BitVecRef:
    return BitVecRef(_vector_sort(width), symbol(name), reads=[FuncDeclRef(name, (), _vector_sort(width))])


def BitVecs(names: str | Iterable[str], width: int | SortRef) -> list[BitVecRef]:
    """One for each name. A text has its names between blanks."""
    return [BitVec(name, width) for name in _names(names)]


def BitVecVal(value: int, width: int | SortRef) -> BitVecNumRef:
    return BitVecNumRef(value, _vector_sort(width).width)


def Function(name: str, *sorts: SortRef) -> FuncDeclRef:
    """A function to be found, from the first sorts to the last. Its arguments must always be the same universal variables."""
    return FuncDeclRef(name, sorts[:-1], sorts[-1])


def _quantifier(head: str, variables: ExprRef | Iterable[ExprRef], body: Value) -> BoolRef:
    """It is kept as text, since no part of its body may be shared with what lies outside."""
    bound = [variable.decl() for variable in ([variables] if isinstance(variables, ExprRef) else variables)]
    matrix = cast(body, BOOL)
    free = [read for read in declarations([matrix, *(variable() for variable in bound)]) if read not in bound]
    listed = " ".join(f"({symbol(variable.name())} {variable.range})" for variable in bound)
    return BoolRef(BOOL, f"({head} ({listed}) {matrix.sexpr()})" if bound else matrix.sexpr(), reads=free)


def ForAll(variables: ExprRef | Iterable[ExprRef], body: Value) -> BoolRef:
    """The body holds for all values of these variables. It may stand anywhere in another term."""
    return _quantifier("forall", variables, body)


def Exists(variables: ExprRef | Iterable[ExprRef], body: Value) -> BoolRef:
    """The body holds for some values of these variables. It may stand anywhere in another term."""
    return _quantifier("exists", variables, body)


def And(*operands: Values) -> BoolRef:
    return BoolRef(BOOL, "and", truths(operands) or [TRUE])


def Or(*operands: Values) -> BoolRef:
    return BoolRef(BOOL, "or", truths(operands) or [FALSE])


def Not(operand: Value) -> BoolRef:
    return BoolRef(BOOL, "not", truths([operand]))


def Xor(left: Value, right: Value) -> BoolRef:
    return BoolRef(BOOL, "xor", truths([left, right]))


def Implies(premise: Value, conclusion: Value) -> BoolRef:
    return BoolRef(BOOL, "=>", truths([premise, conclusion]))


def Distinct(*operands: Values) -> BoolRef:
    return BoolRef(BOOL, "distinct", alike(flattened(operands)) or [TRUE])


@overload
def If(test: Value, then: BitVecRef, otherwise: Value) -> BitVecRef: ...
@overload
def If(test: Value, then: int, otherwise: BitVecRef) -> BitVecRef: ...
@overload
def If(test: Value, then: BoolRef | bool, otherwise: BoolRef | bool) -> BoolRef: ...


def If(test: Value, then: Value, otherwise: Value) -> ExprRef:
    """Of two numbers, one needs its width from `BitVecVal`."""
    branches = alike([then, otherwise]) if isinstance(then, (ExprRef, bool)) else words([then, otherwise])
    return make(branches[0].sort(), "ite", [cast(test, BOOL), *branches])


def ULT(left: Value, right: Value) -> BoolRef:
    return compare("bvult", left, right)


def ULE(left: Value, right: Value) -> BoolRef:
    return compare("bvule", left, right)


def UGT(left: Value, right: Value) -> BoolRef:
    return compare("bvugt", left, right)


def UGE(left: Value, right: Value) -> BoolRef:
    return compare("bvuge", left, right)


def UDiv(dividend: Value, divisor: Value) -> BitVecRef:
    return word("bvudiv", dividend, divisor)


def URem(dividend: Value, divisor: Value) -> BitVecRef:
    return word("bvurem", dividend, divisor)


def SRem(dividend: Value, divisor: Value) -> BitVecRef:
    return word("bvsrem", dividend, divisor)


def LShR(value: Value, amount: Value) -> BitVecRef:
    return word("bvlshr", value, amount)


def RotateLeft(value: Value, amount: Value) -> BitVecRef:
    return word("ext_rotate_left", value, amount)


def RotateRight(value: Value, amount: Value) -> BitVecRef:
    return word("ext_rotate_right", value, amount)


def Sum(*operands: Values) -> BitVecRef:
    return word("bvadd", *flattened(operands))


def Product(*operands: Values) -> BitVecRef:
    return word("bvmul", *flattened(operands))


def _resized(width: int, head: str, operands: Sequence[Value]) -> BitVecRef:
    return BitVecRef(BitVecSort(width), head, [words([operand])[0] for operand in operands])


def Concat(*parts: BitVecRef | Iterable[BitVecRef]) -> BitVecRef:
    """The first part has the highest bits."""
    operands = [words([part])[0] for part in flattened(parts)]
    return _resized(sum(part.sort().width for part in operands), "concat", operands)


def Extract(high: int, low: int, value: BitVecRef) -> BitVecRef:
    if not 0 <= low <= high < value.size():
        raise Error(f"a word of {value.size()} bits has none from {high} down to {low}")
    return _resized(high - low + 1, f"(_ extract {high} {low})", [value])


def ZeroExt(count: int, value: BitVecRef) -> BitVecRef:
    return _resized(value.size() + count, f"(_ zero_extend {count})", [value])


def SignExt(count: int, value: BitVecRef) -> BitVecRef:
    return _resized(value.size() + count, f"(_ sign_extend {count})", [value])


def RepeatBitVec(count: int, value: BitVecRef) -> BitVecRef:
    return _resized(value.size() * count, f"(_ repeat {count})", [value])


def BVRedAnd(value: BitVecRef) -> BitVecRef:
    return _resized(1, "bvredand", [value])


def BVRedOr(value: BitVecRef) -> BitVecRef:
    return _resized(1, "bvredor", [value])


def BVAddNoOverflow(left: Value, right: Value, signed: bool) -> BoolRef:
    """With a sign, a sum that is too small does not count."""
    overflows = compare("bvsaddo" if signed else "bvuaddo", left, right)
    return Not(And(overflows, compare("bvsge", words([left, right])[0], 0) if signed else True))


def BVMulNoOverflow(left: Value, right: Value, signed: bool) -> BoolRef:
    """With a sign, a product that is too small does not count."""
    overflows = compare("bvsmulo" if signed else "bvumulo", left, right)
    return Not(And(overflows, word("bvxor", left, right) >= 0 if signed else True))


def is_true(value: ExprRef) -> bool:
    return value is TRUE


def is_false(value: ExprRef) -> bool:
    return value is FALSE


def substitute(term: ExprRef, *pairs: tuple[ExprRef, Value]) -> ExprRef:
    """The term with a value in the place of each of these variables."""
    values = [cast(value, variable.sort()) for variable, value in pairs]
    bound = [variable.decl() for variable, _ in pairs]
    bindings = " ".join(f"({symbol(variable.name())} {value.sexpr()})" for variable, value in zip(bound, values))
    free = [read for read in declarations([term]) if read not in bound] + declarations(values)
    return make(term.sort(), f"(let ({bindings}) {term.sexpr()})", reads=free) if pairs else term
