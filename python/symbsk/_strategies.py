"""What a solved problem over words gives back: its model, and the winner's strategy as functions."""

from __future__ import annotations

import html
import os
import re
from collections.abc import Iterator, Mapping
from urllib.parse import unquote

from ._evidence import Certificate
from ._expressions import BOOL, BoolRef, ExprRef, FuncDeclRef, SortRef, Value, cast, declarations, symbol
from ._library import Context, Error
from ._results import Result, whole_number
from ._scripts import run_script

_SYMBOL = r"\|[^|]*\||[^\s()|]+"
_SORT = r"Bool|\(_ BitVec \d+\)"
_DEFINITION = re.compile(rf"^\(define-fun ({_SYMBOL}) \(((?:\((?:{_SYMBOL}) (?:{_SORT})\) ?)*)\) ({_SORT})", re.MULTILINE)


def _sort(text: str) -> SortRef:
    return BOOL if text == "Bool" else SortRef(int(text.split()[-1][:-1]))


def value_of(number: int, sort: SortRef) -> ExprRef:
    return cast(number if sort.width else bool(number), sort)


class _Definitions:
    """The heads of a certificate's functions, as the library writes them in SMT-LIB."""

    def __init__(self, certificate: Certificate) -> None:
        self.text = certificate.text("smt2")
        self._names = {unquote(written): unquote(name) for written, name in re.findall(r"^; symbsk-name (\S+) (\S+)$", self.text, re.M)}
        self.heads = list(_DEFINITION.finditer(self.text))

    def declaration(self, written: str, sort: str) -> FuncDeclRef:
        return FuncDeclRef(self._names.get(written.strip("|"), written.strip("|")), (), _sort(sort))

    def parameters(self, head: re.Match[str]) -> dict[str, FuncDeclRef]:
        return {written: self.declaration(written, sort) for written, sort in re.findall(rf"\(({_SYMBOL}) ({_SORT})\)", head[2])}


def condition_of(circuit: Certificate) -> BoolRef:
    """What `eliminate` has found, as a term over the kept variables."""
    definitions = _Definitions(circuit)
    head = definitions.heads[0]
    parameters = definitions.parameters(head)
    body = definitions.text[head.end():].strip()[:-1]
    renamed = [f"({written} {symbol(kept.name())})" for written, kept in parameters.items() if written.strip("|") != kept.name()]
    return BoolRef(BOOL, f"(let ({' '.join(renamed)}) {body})" if renamed else body, reads=list(parameters.values()))


def _bit_names(word: FuncDeclRef) -> list[str]:
    return [f"{word.name()}[{place}]" for place in range(word.range.width)] or [word.name()]


class StrategyFunction:
    """The winner's move for one word. Call it with the opponent's earlier words, in the order of `parameters` or by name."""

    def __init__(self, certificate: Certificate, word: FuncDeclRef, parameters: list[FuncDeclRef]) -> None:
        self._certificate = certificate
        self._word = word
        self._parameters = parameters
        self.parameters = tuple(parameter.name() for parameter in parameters)

    def __call__(self, *values: int, **named: int) -> int:
        given = dict(zip(self.parameters, values))
        if len(values) > len(self.parameters) or given.keys() & named.keys() or {*given, *named} != set(self.parameters):
            raise TypeError(f"{self!r} takes each of its parameters once")
        bits = {name: False for name in self._certificate.inputs}
        for parameter in self._parameters:
            number = int({**given, **named}[parameter.name()])
            names = _bit_names(parameter)
            if not -(2 ** len(names)) <= 2 * number < 2 ** (len(names) + 1):
                raise Error(f"{number} does not fit into the {len(names)} bits of '{parameter}'")
            bits.update({name: bool(number >> place & 1) for place, name in enumerate(names)})
        reply = self._certificate.query(bits)
        number = sum(int(bool(reply[name])) << place for place, name in enumerate(_bit_names(self._word)))
        return number if self._word.range.width else bool(number)

    def __repr__(self) -> str:
        return f"{self._word}({', '.join(self.parameters)})"


class Strategy(Mapping[str, StrategyFunction]):
    """The winner's functions, by variable or by name. A name that is bound a second time is `x!2`. A notebook shows its picture.

    After "unsat" they are those of the universal variables, and give a counterexample for any values of the others.
    """

    def __init__(self, certificate: Certificate) -> None:
        self.certificate = certificate
        """The same, bit by bit. This is what `check` takes."""
        definitions = _Definitions(certificate)
        self._functions = {}
        for head in definitions.heads:
            word = definitions.declaration(head[1], head[3])
            self._functions[word.name()] = StrategyFunction(certificate, word, list(definitions.parameters(head).values()))

    def __getitem__(self, variable: ExprRef | FuncDeclRef | str) -> StrategyFunction:
        name = variable if isinstance(variable, str) else (variable.decl() if isinstance(variable, ExprRef) else variable).name()

        # Under an equivalence a quantifier is there twice, and only one of its variables is the winner's.
        copies = [other for other in self._functions if re.fullmatch(re.escape(name) + r"!\d+", other)]
        return self._functions[copies[0] if name not in self._functions and len(copies) == 1 else name]

    def __iter__(self) -> Iterator[str]:
        return iter(self._functions)

    def __len__(self) -> int:
        return len(self._functions)

    def __call__(self, **values: int) -> dict[str, int]:
        """The moves that these values of the opponent's words decide."""
        known = {name for function in self.values() for name in function.parameters}
        for stranger in values.keys() - known - {bit.split("[")[0] for bit in self.certificate.inputs}:
            raise Error(f"the opponent has no word '{stranger}'")
        ready = {name: function for name, function in self.items() if values.keys() >= set(function.parameters)}
        return {name: function(*(values[parameter] for parameter in function.parameters)) for name, function in ready.items()}

    def sexpr(self) -> str:
        """As definitions in SMT-LIB."""
        return self.certificate.text("smt2")

    def verilog(self) -> str:
        """As a module with vectors and arithmetic."""
        return self.certificate.text("v")

    def save(self, path: str | os.PathLike[str]) -> None:
        """Writes the format that the extension names, whole or not at all."""
        self.certificate.save(path)

    def _repr_svg_(self) -> str:
        return self.certificate.text("svg")

    def _repr_html_(self) -> str:
        source = f"<details><summary>Verilog</summary><pre>{html.escape(self.verilog())}</pre></details>"
        return self._repr_svg_() + source

    def __repr__(self) -> str:
        return f"<Strategy: {', '.join(map(repr, self.values())) or 'no move is needed'}>"


class ModelRef:
    """Values of the free variables under which all assertions hold."""

    def __init__(self, declared: list[FuncDeclRef], numbers: Mapping[str, int], definitions: str | None = None) -> None:
        """The definitions are needed only if there are functions."""
        self._declared = declared
        self._values = {word: value_of(numbers[word.name()], word.range) for word in declared if not word.domain}
        self._definitions = definitions or "".join(
            f"(define-fun {symbol(word.name())} () {word.range} {value.sexpr()})\n" for word, value in self._values.items())

    def __getitem__(self, variable: ExprRef | FuncDeclRef) -> ExprRef | None:
        """None for a variable that no assertion reads. A function's values come from `eval`."""
        return self._values.get(variable.decl() if isinstance(variable, ExprRef) else variable)

    def decls(self) -> list[FuncDeclRef]:
        return list(self._declared)

    def __iter__(self) -> Iterator[FuncDeclRef]:
        return iter(self._declared)

    def __len__(self) -> int:
        return len(self._declared)

    def eval(self, term: Value, model_completion: bool = True) -> ExprRef:
        """The value of a term without a quantifier. A variable that no assertion reads is always taken as zero."""
        term = term if isinstance(term, ExprRef) else cast(term, BOOL)
        unread = [word.declaration() for word in declarations([term]) if word not in self._declared]
        script = [self._definitions, *unread, "(check-sat)", f"(eval {term.sexpr()})"]
        reply = run_script(Context(), "\n".join(script), []).report["replies"][-1]
        if reply.startswith("(error"):
            raise Error(reply.split(": ", 1)[-1][:-2])
        return value_of(int(reply.replace("#", "0"), 0) if term.sort().width else reply == "true", term.sort())

    evaluate = eval

    def sexpr(self) -> str:
        """As definitions in SMT-LIB."""
        return self._definitions

    def __repr__(self) -> str:
        return "[" + ", ".join(f"{word} = {self._values.get(word, 'a function')}" for word in self._declared) + "]"


def model_of(declared: list[FuncDeclRef], result: Result) -> ModelRef:
    """From a true answer's report. That of a script ends with the reply to get-model."""
    numbers = {name: whole_number(digits) for name, digits in result.report["words"].items()}
    if "replies" in result.report:
        return ModelRef(declared, numbers, result.report["replies"][-1][1:-1])
    return ModelRef([word for word in declared if word.name() in numbers], numbers)


def simplify(term: ExprRef) -> ExprRef:
    """The value of a term without variables. Any other stays as it is."""
    return term if declarations([term]) else ModelRef([], {}).eval(term)
