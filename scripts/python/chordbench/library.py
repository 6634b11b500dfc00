"""chordbench.h in ctypes. The library is loaded on first use, so `serve` and `load` need none."""

import ctypes
import functools
import itertools
import os
from collections.abc import Callable
from ctypes import (CFUNCTYPE, POINTER, Structure, c_bool, c_char, c_char_p, c_double, c_int,
                    c_int32, c_int64, c_size_t, c_uint64, c_void_p)
from pathlib import Path
from typing import Any

from .errors import CheckError, Error, InputError, NotChordalError, OutOfMemoryError, SolverError

SONAME = "libchordbench.so.2"
MSC, MKCS = 0, 1
OK, ERR_SOLVER = 0, 5
EXCEPTIONS: dict[int, type[Error]] = {
    1: InputError, 2: NotChordalError, 3: OutOfMemoryError, ERR_SOLVER: SolverError, 7: CheckError}


class CError(Structure):
    _fields_ = [("status", c_int), ("message", c_char * 1024)]


class CGraph(Structure):
    _fields_ = [("n", c_int32), ("m", c_int64), ("first", POINTER(c_int64)),
                ("neighbors", POINTER(c_int32)), ("weights", POINTER(c_int64)),
                ("weight_decimals", c_int), ("labels", POINTER(c_char_p)), ("spans", c_void_p)]


class CValue(Structure):
    _fields_ = [("present", c_bool), ("given", c_bool), ("integer", c_int64), ("real", c_double),
                ("text", c_char_p)]


class CParams(Structure):
    _fields_ = [("table", c_void_p), ("values", CValue * 40)]


class CFamily(Structure):
    """Also the start of a cb_algorithm, as far as `summary`."""
    _fields_ = [("name", c_char_p), ("summary", c_char_p), ("params", c_void_p)]


class CDetail(Structure):
    _fields_ = [("name", c_char_p), ("text", c_char_p), ("number", c_double)]


class CClaims(Structure):
    _fields_ = [("has_bound", c_bool), ("bound", c_int64), ("guarantee", c_double),
                ("seconds", c_double)]


class CResult(Structure):
    _fields_ = [("outcome", c_int), ("colors", POINTER(c_int32)), ("objective", c_int64),
                ("has_bound", c_bool), ("bound", c_int64), ("lp_value", c_double),
                ("guarantee", c_double), ("in_expectation", c_bool), ("seconds", c_double),
                ("cpu_seconds", c_double), ("claims", CClaims),
                ("detail_count", c_size_t), ("details", CDetail * 24)]


class COracleRequest(Structure):
    _fields_ = [("graph", POINTER(CGraph)), ("k", c_int32), ("max_colors", c_int32),
                ("seed", c_uint64), ("time_limit", c_double)]


WarningHandler = CFUNCTYPE(None, c_void_p, c_char_p)
COracle = CFUNCTYPE(c_int, c_void_p, POINTER(COracleRequest), POINTER(c_int32), c_void_p)

ERROR, GRAPH, PARAMS, RESULT = POINTER(CError), POINTER(CGraph), POINTER(CParams), POINTER(CResult)
# The return type of each function, and then its arguments.
PROTOTYPES: dict[str, tuple[Any, ...]] = {
    "cb_version": (c_char_p,),
    "cb_graph_from_edges": (c_int, c_int32, c_void_p, c_size_t, GRAPH, ERROR),
    "cb_graph_set_labels": (c_int, GRAPH, POINTER(c_char_p), ERROR),
    "cb_graph_free": (None, GRAPH),
    "cb_params_init": (None, PARAMS, c_void_p),
    "cb_params_set": (c_int, PARAMS, c_char_p, c_char_p, ERROR),
    "cb_read_graph": (c_int, c_char_p, PARAMS, WarningHandler, c_void_p, GRAPH, ERROR),
    "cb_family_at": (POINTER(CFamily), c_size_t),
    "cb_family_find": (POINTER(CFamily), c_char_p, ERROR),
    "cb_generate": (c_int, POINTER(CFamily), PARAMS, c_uint64, GRAPH, ERROR),
    "cb_algorithm_at": (POINTER(CFamily), c_size_t),
    "cb_solver_new": (c_int, c_char_p, POINTER(c_void_p), ERROR),
    "cb_solver_free": (None, c_void_p),
    "cb_solver_set": (c_int, c_void_p, c_char_p, c_char_p, ERROR),
    "cb_solver_set_seed": (None, c_void_p, c_uint64),
    "cb_solver_set_time_limit": (c_int, c_void_p, c_double, ERROR),
    "cb_solver_set_threads": (c_int, c_void_p, c_int, ERROR),
    "cb_solver_set_memory_limit": (c_int, c_void_p, c_int64, ERROR),
    "cb_solver_set_oracle": (c_int, c_void_p, COracle, c_void_p, c_double, c_double, ERROR),
    "cb_solver_run": (c_int, c_void_p, GRAPH, RESULT, ERROR),
    "cb_solver_cancel": (None, c_void_p),
    "cb_result_free": (None, RESULT),
    "cb_outcome_name": (c_char_p, c_int),
    "cb_verify": (c_int, GRAPH, c_int, c_int64, c_void_p, POINTER(c_int64), ERROR),
}


def find_library() -> str:
    """An installed module has the library beside it, and a checkout has it in build/."""
    here = Path(__file__).resolve().parent
    nearby = (path for path in (here / SONAME, here / "../../../build" / SONAME) if path.exists())
    return os.environ.get("CHORDBENCH_LIBRARY") or str(next(nearby, SONAME))


@functools.cache
def library() -> ctypes.CDLL:
    path = find_library()
    try:
        loaded = ctypes.CDLL(path)
        for name, (returned, *arguments) in PROTOTYPES.items():
            function = getattr(loaded, name)
            function.restype, function.argtypes = returned, arguments
    except (OSError, AttributeError) as cause:
        raise Error(f"cannot use the library {path}: {cause}. Build it with make, or name its "
                    "file in CHORDBENCH_LIBRARY") from cause
    return loaded


def call(name: str, *arguments: object) -> Any:
    """Calls a function whose last argument is a cb_error, and raises what that describes."""
    error = CError()
    returned = getattr(library(), name)(*arguments, error)
    failed = returned != OK if isinstance(returned, int) else not returned
    if failed:
        raise EXCEPTIONS.get(error.status, Error)(decode(error.message))
    return returned


def decode(text: bytes) -> str:
    return text.decode(errors="replace")


def encode(value: object) -> bytes:
    """A name or a parameter's value, as the command line would have it."""
    text = os.fsencode(str(value))
    if b"\0" in text:
        raise InputError(f"{value!r} holds a NUL character")
    return text


def checked(name: str, value: int, bits: int) -> int:
    """ctypes would wrap a number that does not fit."""
    if not 0 <= value < 1 << bits:
        raise InputError(f"{name} must be from 0 to 2^{bits} - 1, not {value}")
    return value


def summaries(row_at: Callable[[int], Any]) -> dict[str, str]:
    rows = itertools.takewhile(bool, map(row_at, itertools.count()))
    return {decode(row.contents.name): decode(row.contents.summary) for row in rows}


def version() -> str:
    """The version of the library in use."""
    return decode(library().cb_version())
