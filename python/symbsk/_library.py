"""The calls into libsymbsk, as symbsk.h declares them."""

from __future__ import annotations

import ctypes
import itertools
import os
import threading
import weakref
from concurrent.futures import Future, wait
from ctypes import POINTER, c_byte, c_char_p, c_double, c_int, c_uint64, c_void_p
from typing import Any


class Error(Exception):
    """Bad input, or a request that cannot be met. The message says why."""


class LimitError(Error):
    """A limit ended a call that has no way to say "unknown"."""


ANSWERS = {10: True, 20: False, 0: None}

_NAMES = POINTER(c_char_p)

# Each function's result, and then its arguments.
_SIGNATURES: dict[str, list[Any]] = {
    "qipasir_init": [c_void_p],
    "qipasir_release": [None, c_void_p],
    "qipasir_new_variable": [None, c_void_p, c_int, c_int],
    "qipasir_add": [None, c_void_p, c_int],
    "qipasir_assume": [None, c_void_p, c_int],
    "qipasir_solve": [c_int, c_void_p],
    "qipasir_val": [c_int, c_void_p, c_int],
    "qipasir_failed": [c_int, c_void_p, c_int],
    "symbsk_error": [c_char_p],
    "symbsk_push": [c_int, c_void_p],
    "symbsk_pop": [c_int, c_void_p],
    "symbsk_set_timeout": [c_int, c_void_p, c_double],
    "symbsk_set_memory": [c_int, c_void_p, c_uint64],
    "symbsk_set_threads": [c_int, c_void_p, c_int],
    "symbsk_interrupt": [None, c_void_p],
    "symbsk_message": [c_char_p, c_void_p],
    "symbsk_free": [None, c_void_p],
    "symbsk_set_lenient": [c_int, c_int],
    "symbsk_read_formula": [c_void_p, c_char_p],
    "symbsk_parse_formula": [c_void_p, c_char_p],
    "symbsk_read_evidence": [c_void_p, c_char_p],
    "symbsk_save": [c_int, c_void_p, c_char_p],
    "symbsk_get_formula": [c_void_p, c_void_p],
    "symbsk_get_certificate": [c_void_p, c_void_p],
    "symbsk_warnings": [_NAMES, c_void_p],
    "symbsk_outermost": [_NAMES, c_void_p],
    "symbsk_inputs": [_NAMES, c_void_p],
    "symbsk_outputs": [_NAMES, c_void_p],
    "symbsk_is_certificate": [c_int, c_void_p],
    "symbsk_query": [c_int, c_void_p, POINTER(c_byte), POINTER(c_byte)],
    "symbsk_forest": [c_void_p, c_void_p, c_void_p, c_void_p],
    "symbsk_text": [c_char_p, c_void_p, c_void_p, c_char_p],
    "symbsk_run": [c_void_p, c_void_p, _NAMES, c_void_p, c_void_p],
    "symbsk_run_script": [c_void_p, c_void_p, c_char_p, _NAMES],
    "symbsk_answer": [c_int, c_void_p],
    "symbsk_report": [c_char_p, c_void_p],
    "symbsk_piece_evidence": [c_void_p, c_void_p, c_char_p],
}


def _load() -> dict[str, Any]:
    library = ctypes.CDLL(os.path.join(os.path.dirname(__file__), "libsymbsk.so"))
    functions = {name: library[name] for name in _SIGNATURES}
    for name, function in functions.items():
        function.restype, *function.argtypes = _SIGNATURES[name]
    return functions


_functions = _load()
_first_caller: list[int] = []


def call(name: str, *arguments: object) -> Any:
    """Calls a function, and raises its error if it has one."""
    if not _first_caller:
        _first_caller.append(os.getpid())
    if _first_caller[0] != os.getpid():
        # The runtime's threads are not in the child, which would hang at its first garbage collection.
        raise Error("symbsk was used before this process was forked; start workers with multiprocessing's 'spawn' method")
    result = _functions[name](*arguments)
    error = _functions["symbsk_error"]()
    if error is not None:
        raise Error(error.decode())
    return result


def text(value: str | os.PathLike[str]) -> bytes:
    """A text for C, which would silently end it at a NUL."""
    encoded = os.fspath(value).encode()
    if b"\0" in encoded:
        raise Error("the text holds a NUL character")
    return encoded


def texts(*values: str | os.PathLike[str]) -> ctypes.Array[c_char_p]:
    """An array of texts that ends with NULL."""
    return (c_char_p * (len(values) + 1))(*map(text, values))


def names(function: str, handle: Handle) -> tuple[str, ...]:
    """The list that a function lends."""
    array = call(function, handle)
    return tuple(name.decode() for name in itertools.takewhile(lambda name: name is not None, array))


def _release(function: str, address: int) -> None:
    if _first_caller[0] == os.getpid():
        call(function, address)


class Handle:
    """Something of the library's, which is released when nothing refers to it."""

    def __init__(self, address: int, release: str = "symbsk_free") -> None:
        self._as_parameter_ = c_void_p(address)
        weakref.finalize(self, _release, release, address).atexit = False


class Context(Handle):
    """A solver's handle, which carries the limits of the long calls."""

    def __init__(self, timeout: float | None = None, memory: int | None = None, threads: int | None = None) -> None:
        limits = [(timeout, float("inf")), (memory, 2**63 - 1), (threads, 2**31 - 1)]
        if not all(value is None or 0 < value <= most for value, most in limits):
            raise ValueError("timeout, memory and threads must be positive")
        super().__init__(call("qipasir_init"), "qipasir_release")
        call("symbsk_set_timeout", self, timeout or 0)
        call("symbsk_set_memory", self, memory or 0)
        if threads is not None:
            call("symbsk_set_threads", self, threads)

    @property
    def message(self) -> str:
        """The limit that ended the last call, or what the last check found."""
        return str(call("symbsk_message", self).decode())

    def run(self, function: str, *arguments: object) -> Any:
        """A long call. It works on another thread, since Python hears Ctrl-C only between calls into C."""
        outcome: Future[Any] = Future()

        def work() -> None:
            try:
                outcome.set_result(call(function, self, *arguments))
            except Exception as error:
                outcome.set_exception(error)

        threading.Thread(target=work, daemon=True).start()
        try:
            return outcome.result()
        finally:
            while not outcome.done():
                call("symbsk_interrupt", self)
                wait([outcome], timeout=0.01)

    def make(self, function: str, *arguments: object) -> Any:
        """A long call that gives NULL after a limit."""
        made = self.run(function, *arguments)
        if made is None:
            raise LimitError(self.message)
        return made
