"""Booleans and words as Python objects, with the operators that they have in Z3. The library reads them as SMT-LIB."""

from __future__ import annotations

import operator
import re
from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import Union

from ._library import Error


@dataclass(frozen=True)
class SortRef:
    """Bool, or a bit-vector of some width."""

    width: int
    """Zero for Bool."""

    def size(self) -> int:
        return self.width

    def __repr__(self) -> str:
        return f"(_ BitVec {self.width})" if self.width else "Bool"


BOOL = SortRef(0)


def symbol(name: str) -> str:
    """A name as SMT-LIB writes it. Words of the language itself are lower case, and no shorter than two letters."""
    return name if re.fullmatch(r"[A-Za-z]([0-9_]\w*)?", name, re.ASCII) else f"|{name}|"


@dataclass(frozen=True)
class FuncDeclRef:
    """A declared function, or without arguments a constant. Its arguments must always be the same universal variables."""

    _name: str
    domain: tuple[SortRef, ...]
    range: SortRef

    def __post_init__(self) -> None:
        if not re.fullmatch(r"[^|\\\s]([^|\\]*[^|\\\s])?", self._name) or not self._name.isprintable():
            raise Error(f"{self._name!r} is no name: it must be printable, without | or \\, and not begin or end with a blank")

    def name(self) -> str:
        return self._name

    def declaration(self) -> str:
        """As an SMT-LIB command."""
        return f"(declare-fun {symbol(self._name)} ({' '.join(map(repr, self.domain))}) {self.range})"

    def __call__(self, *arguments: Value) -> ExprRef:
        if len(arguments) != len(self.domain):
            raise Error(f"{self._name} takes {len(self.domain)} arguments")
        operands = [cast(argument, sort) for argument, sort in zip(arguments, self.domain)]
        return make(self.range, symbol(self._name), operands, reads=[self])

    def __repr__(self) -> str:
        return self._name


class ExprRef:
    """A term. It never changes."""

    def __init__(self, sort: SortRef, head: str, operands: Sequence[ExprRef] = (), reads: Sequence[FuncDeclRef] = ()) -> None:
        """Without operands the head is the whole text. `reads` has the declarations that the head itself needs."""
        self._sort = sort
        self._head = head
        self._operands = tuple(operands)
        self._reads = tuple(reads)
        self._hash: int = hash((head, *(operand._hash for operand in operands)))

    def sort(self) -> SortRef:
        return self._sort

    def decl(self) -> FuncDeclRef:
        """The declaration of a constant."""
        if len(self._reads) != 1 or self._head != symbol(self._reads[0].name()):
            raise Error(f"{self} is no variable")
        return self._reads[0]

    def eq(self, other: ExprRef) -> bool:
        """Whether both are written alike."""
        return self is other or (self._hash == other._hash and self._sort == other._sort and self.sexpr() == other.sexpr())

    def sexpr(self) -> str:
        """As SMT-LIB, with a `let` for each part that is shared."""
        parts = cone([self])
        readers = Counter(id(operand) for part in parts for operand in part._operands)
        stem = "$"
        while any(read.name().startswith(stem) for part in parts for read in part._reads):
            stem += "$"
        texts: dict[int, str] = {}
        lets: list[str] = []
        for part in parts:
            # A text that is read once is dropped then, or a long chain would keep every one of its beginnings.
            operands = [texts[id(operand)] if readers[id(operand)] > 1 else texts.pop(id(operand)) for operand in part._operands]
            text = f"({part._head} {' '.join(operands)})" if operands else part._head
            if (readers[id(part)] > 1 and (operands or len(text) > 80)) or (len(text) > 10_000 and part is not self):
                lets.append(f"(let (({stem}{len(lets) + 1} {text})) ")
                text = f"{stem}{len(lets)}"
            texts[id(part)] = text
        return "".join(lets) + texts[id(self)] + ")" * len(lets)

    def __eq__(self, other: object) -> BoolRef:  # type: ignore[override]
        if not isinstance(other, (ExprRef, int)):
            return NotImplemented
        return BoolRef(BOOL, "=", alike([self, other]))

    def __ne__(self, other: object) -> BoolRef:  # type: ignore[override]
        if not isinstance(other, (ExprRef, int)):
            return NotImplemented
        return BoolRef(BOOL, "distinct", alike([self, other]))

    def __hash__(self) -> int:
        return self._hash

    def __bool__(self) -> bool:
        """As in Z3, `a == b` in a condition asks whether both are written alike, so that terms can be keys."""
        if self._head in ("=", "distinct") and len(self._operands) == 2:
            return self._operands[0].eq(self._operands[1]) == (self._head == "=")
        if self._head in ("true", "false"):
            return self._head == "true"
        raise TypeError("a term has no truth value yet; use And, Or, Not and If in place of and, or, not and if")

    def __repr__(self) -> str:
        return self._reads[0].name() if self._reads and self._head == symbol(self._reads[0].name()) else self.sexpr()


Value = Union[ExprRef, int]


class BoolRef(ExprRef):
    """A truth value."""

    def _join(self, head: str, other: Value) -> BoolRef:
        return BoolRef(BOOL, head, [self, cast(other, BOOL)])

    def __and__(self, other: Value) -> BoolRef:
        return self._join("and", other)

    def __or__(self, other: Value) -> BoolRef:
        return self._join("or", other)

    def __xor__(self, other: Value) -> BoolRef:
        return self._join("xor", other)

    def __invert__(self) -> BoolRef:
        return BoolRef(BOOL, "not", [self])

    __rand__, __ror__, __rxor__ = __and__, __or__, __xor__


class BitVecRef(ExprRef):
    """A word. As in Z3, `<`, `/`, `%` and `>>` read it with a sign; `ULT`, `UDiv`, `URem` and `LShR` do not."""

    def size(self) -> int:
        return self._sort.width

    def __add__(self, other: Value) -> BitVecRef:
        return word("bvadd", self, other)

    def __sub__(self, other: Value) -> BitVecRef:
        return word("bvsub", self, other)

    def __mul__(self, other: Value) -> BitVecRef:
        return word("bvmul", self, other)

    def __truediv__(self, other: Value) -> BitVecRef:
        return word("bvsdiv", self, other)

    def __mod__(self, other: Value) -> BitVecRef:
        return word("bvsmod", self, other)

    def __and__(self, other: Value) -> BitVecRef:
        return word("bvand", self, other)

    def __or__(self, other: Value) -> BitVecRef:
        return word("bvor", self, other)

    def __xor__(self, other: Value) -> BitVecRef:
        return word("bvxor", self, other)

    def __lshift__(self, other: Value) -> BitVecRef:
        return word("bvshl", self, other)

    def __rshift__(self, other: Value) -> BitVecRef:
        return word("bvashr", self, other)

    __radd__, __rmul__, __rand__, __ror__, __rxor__ = __add__, __mul__, __and__, __or__, __xor__

    def __rsub__(self, other: int) -> BitVecRef:
        return word("bvsub", other, self)

    def __rtruediv__(self, other: int) -> BitVecRef:
        return word("bvsdiv", other, self)

    def __rmod__(self, other: int) -> BitVecRef:
        return word("bvsmod", other, self)

    def __rlshift__(self, other: int) -> BitVecRef:
        return word("bvshl", other, self)

    def __rrshift__(self, other: int) -> BitVecRef:
        return word("bvashr", other, self)

    def __neg__(self) -> BitVecRef:
        return word("bvneg", self)

    def __pos__(self) -> BitVecRef:
        return self

    def __invert__(self) -> BitVecRef:
        return word("bvnot", self)

    def __lt__(self, other: Value) -> BoolRef:
        return compare("bvslt", self, other)

    def __le__(self, other: Value) -> BoolRef:
        return compare("bvsle", self, other)

    def __gt__(self, other: Value) -> BoolRef:
        return compare("bvsgt", self, other)

    def __ge__(self, other: Value) -> BoolRef:
        return compare("bvsge", self, other)


class BitVecNumRef(BitVecRef):
    """A word that is a number. It serves as a Python number too."""

    def __init__(self, value: int, width: int) -> None:
        self._value = value % (1 << width)
        super().__init__(SortRef(width), f"#b{self._value:0{width}b}" if width % 4 else f"#x{self._value:0{width // 4}x}")

    def as_long(self) -> int:
        return self._value

    def as_signed_long(self) -> int:
        return self._value - (self._value >> (self.size() - 1) << self.size())

    def __index__(self) -> int:
        return self._value

    def __repr__(self) -> str:
        return str(self._value)


class _Truth(BoolRef):
    def __repr__(self) -> str:
        return self._head.title()


TRUE, FALSE = _Truth(BOOL, "true"), _Truth(BOOL, "false")


def make(sort: SortRef, head: str, operands: Sequence[ExprRef] = (), reads: Sequence[FuncDeclRef] = ()) -> ExprRef:
    return (BitVecRef if sort.width else BoolRef)(sort, head, operands, reads)


def cast(value: Value, sort: SortRef) -> ExprRef:
    """A Python number takes the sort, and a term must have it."""
    if isinstance(value, ExprRef):
        if value.sort() != sort:
            raise Error(f"{value} is of sort {value.sort()}, where {sort} is needed")
        return value
    if sort.width:
        return BitVecNumRef(operator.index(value), sort.width)
    if not isinstance(value, bool):
        raise Error(f"{value!r} is no truth value")
    return TRUE if value else FALSE


def alike(values: Sequence[Value]) -> list[ExprRef]:
    """All in the sort of the first that is a term."""
    sort = next((value.sort() for value in values if isinstance(value, ExprRef)), BOOL)
    return [cast(value, sort) for value in values]


def words(values: Sequence[Value]) -> list[ExprRef]:
    if not any(isinstance(value, BitVecRef) for value in values):
        raise Error("an operand must be a bit-vector; BitVecVal gives a number its width")
    return alike(values)


def word(head: str, *values: Value) -> BitVecRef:
    operands = words(values)
    return BitVecRef(operands[0].sort(), head, operands)


def compare(head: str, *values: Value) -> BoolRef:
    return BoolRef(BOOL, head, words(values))


def cone(roots: Iterable[ExprRef]) -> list[ExprRef]:
    """The roots and all their parts, each after its operands. A sum that a loop has built is too deep for recursion."""
    parts = []
    seen = set()
    pending = [(root, False) for root in roots][::-1]
    while pending:
        part, is_entered = pending.pop()
        if is_entered:
            parts.append(part)
        elif id(part) not in seen:
            seen.add(id(part))
            pending.append((part, True))
            pending.extend((operand, False) for operand in reversed(part._operands))
    return parts


def declarations(roots: Iterable[ExprRef]) -> list[FuncDeclRef]:
    """Those that no quantifier binds, in the order of their first use."""
    found: dict[str, FuncDeclRef] = {}
    for part in cone(roots):
        for read in part._reads:
            if found.setdefault(read.name(), read) != read:
                raise Error(f"'{read}' is used with two sorts")
    return list(found.values())
