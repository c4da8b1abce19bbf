"""The declarations of misolve.h, for the copy of the library that the package carries."""

import ctypes
from ctypes import (
    POINTER,
    c_char,
    c_char_p,
    c_double,
    c_int,
    c_int64,
    c_size_t,
    c_uint,
    c_uint32,
    c_uint64,
    c_void_p,
)
from pathlib import Path

OK, INVALID_SET, USAGE, BAD_INPUT, RESOURCE, CANCELLED = range(6)
CONTINUE, STOP = range(2)
FOR_CONVERT, FOR_SOLVE, FOR_CHECK = 1, 2, 4
NO_VERTEX = 2**32 - 1


class Option(ctypes.Structure):
    _fields_ = (
        ("name", c_char_p),
        ("argument", c_char_p),
        ("help", c_char_p),
        ("group", c_char_p),
        ("commands", c_uint),
        ("letter", c_char),
    )


class ProgressFields(ctypes.Structure):
    _fields_ = (
        ("phase", c_char_p),
        ("done", c_uint64),
        ("total", c_uint64),
        ("best", c_int64),
        ("bound", c_int64),
        ("seconds", c_double),
        ("time_limit", c_double),
        ("real_best", c_double),
        ("real_bound", c_double),
    )


class Batch(ctypes.Structure):
    _fields_ = (
        ("ends", c_void_p),
        ("edges", c_size_t),
        ("vertices", c_uint32),
        ("weights", c_void_p),
        ("real_weights", c_void_p),
        ("labels", c_char_p),
    )


ProgressCallback = ctypes.CFUNCTYPE(c_int, c_void_p, POINTER(ProgressFields))
NoticeCallback = ctypes.CFUNCTYPE(None, c_void_p, c_char_p)
BatchCallback = ctypes.CFUNCTYPE(c_int, c_void_p, POINTER(Batch))


def _load() -> ctypes.CDLL:
    try:
        loaded = ctypes.CDLL(str(Path(__file__).with_name("libmisolve.so")))
    except OSError as error:
        raise ImportError(
            f"misolve cannot load its C library: {error}. Install the package with pip, on a system that has "
            "the libraries that its README lists."
        ) from None
    job = c_void_p
    signatures: dict[str, tuple[object, ...]] = {
        "mis_version": (c_char_p,),
        "mis_new": (job,),
        "mis_free": (None, job),
        "mis_error": (c_char_p, job),
        "mis_set": (c_int, job, c_char_p, c_char_p),
        "mis_option_at": (POINTER(Option), c_size_t),
        "mis_on_progress": (None, job, ProgressCallback, c_void_p),
        "mis_on_notice": (None, job, NoticeCallback, c_void_p),
        "mis_convert": (c_int, job, c_char_p, c_char_p),
        "mis_build": (c_int, job, c_uint32, c_void_p, c_size_t, c_void_p),
        "mis_build_from": (c_int, job, BatchCallback, c_void_p),
        "mis_solve": (c_int, job, c_char_p),
        "mis_check": (c_int, job, c_char_p, c_char_p),
        "mis_describe": (c_int, job, c_char_p),
        "mis_assign": (c_int, job, c_void_p),
        "mis_labels": (c_int, job, c_void_p, c_size_t, c_char_p, c_size_t),
        "mis_members": (c_uint32, job, c_void_p, c_uint32),
        "mis_json": (c_char_p, job),
    }
    for name, (result, *arguments) in signatures.items():
        function = getattr(loaded, name)
        function.restype, function.argtypes = result, arguments
    return loaded


library = _load()
VERSION: str = library.mis_version().decode()
