"""The little of Z3's C interface that the back end needs.

The `z3` module is not imported: that would load any libz3 that lies in the current folder, and
takes as long as a small search. Its `interrupt` also raises the errors of the thread it stops.
"""

import ctypes
import functools
import importlib.util
import os
import sys
import threading
from ctypes import c_bool, c_char_p, c_int, c_void_p
from typing import Any

from polydiag.errors import BackendError, install_command

SAT, UNSAT = 1, -1  # the third verdict, 0, is "unknown"

_TYPES: dict[str, Any] = {"p": c_void_p, "s": c_char_p, "i": c_int, "b": c_bool, "-": None}

# The result, then the arguments.
_SIGNATURES = {
    "get_full_version": "s",
    "mk_context": "pp",
    "del_context": "-p",
    "set_error_handler": "-pp",
    "get_error_code": "ip",
    "get_error_msg": "spi",
    "interrupt": "-p",
    "mk_string_symbol": "pps",
    "mk_params": "pp",
    "params_inc_ref": "-pp",
    "params_set_bool": "-pppb",
    "params_set_symbol": "-pppp",
    "mk_simple_solver": "pp",
    "mk_solver_for_logic": "ppp",
    "solver_inc_ref": "-pp",
    "solver_set_params": "-ppp",
    "solver_from_string": "-pps",
    "solver_check": "ipp",
    "solver_get_model": "ppp",
    "model_inc_ref": "-pp",
    "model_dec_ref": "-pp",
    "model_eval": "bpppbp",
    "mk_bool_sort": "pp",
    "mk_int_sort": "pp",
    "mk_const": "pppp",
    "get_bool_value": "ipp",
    "get_numeral_string": "spp",
}


@functools.cache
def _functions() -> dict[str, Any]:
    library = ctypes.CDLL(_library_path())
    functions = {}
    for name, signature in _SIGNATURES.items():
        function = functions[name] = library[f"Z3_{name}"]
        function.restype, *arguments = (_TYPES[letter] for letter in signature)
        function.argtypes = arguments
    return functions


def _library_path() -> str:
    """Where the z3-solver wheel, a conda environment or the system has the library."""
    spec = importlib.util.find_spec("z3")
    packages = (spec and spec.submodule_search_locations) or []
    name = {"win32": "libz3.dll", "darwin": "libz3.dylib"}.get(sys.platform, "libz3.so")
    for folder in [*packages, sys.prefix]:
        if os.path.isfile(path := os.path.join(folder, "lib", name)):
            return path
    from ctypes.util import find_library

    if found := find_library("z3"):
        return found
    raise BackendError(f"z3 is installed without {name}; run {install_command('z3')}")


def version() -> str:
    return str(_functions()["get_full_version"]().decode().removeprefix("Z3 "))


class Solver:
    """A solver in a context of its own, so that an interrupt reaches no other search."""

    def __init__(self, finite: bool) -> None:
        self._functions = _functions()
        self._closing = threading.Lock()
        self._context = self._functions["mk_context"](None)  # it frees all that it holds
        self._call("set_error_handler", None)  # the default one ends the process
        self._constants: dict[str, int] = {}
        self._model = None
        if finite:
            self._solver = self._call("mk_solver_for_logic", self._symbol("QF_FD"))
        else:
            self._solver = self._call("mk_simple_solver")
        self._call("solver_inc_ref", self._solver)
        params = self._call("mk_params")
        self._call("params_inc_ref", params)
        # Z3's own handler for Ctrl-C loses signals, and can hang.
        self._call("params_set_bool", params, self._symbol("ctrl_c"), False)
        if finite:  # to tie two cells propagates more than to part them
            self._call("params_set_symbol", params, *map(self._symbol, ["phase", "always_true"]))
        self._call("solver_set_params", self._solver, params)

    def add(self, commands: str) -> None:
        """Run declarations and assertions in SMT-LIB."""
        self._call("solver_from_string", self._solver, commands.encode())

    def check(self) -> int:
        verdict: int = self._call("solver_check", self._solver)
        if verdict == SAT:
            if self._model:
                self._call("model_dec_ref", self._model)
            self._model = self._call("solver_get_model", self._solver)
            self._call("model_inc_ref", self._model)
        return verdict

    def value(self, name: str, boolean: bool) -> int:
        """A variable's value in the last solution."""
        if name not in self._constants:
            sort = self._call("mk_bool_sort" if boolean else "mk_int_sort")
            self._constants[name] = self._call("mk_const", self._symbol(name), sort)
        result = c_void_p()
        # With completion, or a variable that the solver never needed would have no value.
        if not self._call(
            "model_eval", self._model, self._constants[name], True, ctypes.byref(result)
        ):
            raise BackendError(f"z3 gave no value for {name}")
        if boolean:
            return int(self._call("get_bool_value", result) == 1)
        return int(self._call("get_numeral_string", result))

    def interrupt(self) -> None:
        """The one method that another thread may call."""
        with self._closing:
            if self._context:
                self._functions["interrupt"](self._context)

    def close(self) -> None:
        with self._closing:
            context, self._context = self._context, None
        self._functions["del_context"](context)

    def _symbol(self, name: str) -> Any:
        return self._call("mk_string_symbol", name.encode())

    def _call(self, name: str, *arguments: object) -> Any:
        result = self._functions[name](self._context, *arguments)
        if code := self._functions["get_error_code"](self._context):
            message = self._functions["get_error_msg"](self._context, code).decode()
            raise BackendError(f"z3 failed: {' '.join(message.split())}")
        return result
