"""Arguments in, exit status out: 0 done, 2 bad input, 1 the analysis failed."""

import ctypes
import gc
import logging
import os
import platform
import signal
import sys
from collections.abc import Sequence

from ..errors import CaseError, FempipeError, WriteError

# M_TRIM_THRESHOLD, M_MMAP_THRESHOLD and M_ARENA_MAX of malloc.h
_MALLOC_OPTIONS = {-1: 2**28, -3: 2**25, -8: 1}


def start() -> int:
    """As a process of its own, where collecting cycles among modules is a tenth of the time."""
    gc.set_threshold(100_000)
    _keep_freed_memory()
    # The solver uses BLAS on one thread, and idle ones spin. Its libraries are not loaded yet
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    logging.disable()  # Dask logs a traceback for a lost scheduler, which has its own message
    signal.signal(signal.SIGTERM, signal.default_int_handler)
    status = main()
    gc.freeze()
    return status


def _keep_freed_memory() -> None:
    """glibc hands large arrays back to the system, and the next ones then fault in page by page."""
    if sys.platform == "linux" and platform.libc_ver()[0] == "glibc":
        for option, value in _MALLOC_OPTIONS.items():
            ctypes.CDLL(None).mallopt(option, value)


def main(argv: Sequence[str] | None = None) -> int:
    """Run one command, and return its exit status."""
    # These load NumPy and most of the program, so they come after the settings of `start`
    from ..arguments import arguments_spelled
    from .console import Console, keep_letters_readable
    from .parser import flag_of, parse

    keep_letters_readable()
    try:
        arguments = parse(sys.argv[1:] if argv is None else argv)
    except SystemExit as stop:
        return int(stop.code or 0)
    console = Console(getattr(arguments, "json", False))
    try:
        try:
            with arguments_spelled(flag_of):
                arguments.handler(arguments, console)
        except WriteError as error:
            if error.result:
                console.show(error.result, arguments.table(error.result))
            raise
    except FempipeError as error:
        console.say(f"error: {error}")
        return 2 if isinstance(error, CaseError) else 1
    except KeyboardInterrupt:
        resumable = " The same command resumes." if hasattr(arguments, "scheduler") else ""
        console.say(f"Interrupted; earlier results are untouched.{resumable}")
        return 130
    except BrokenPipeError:
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
    return 0
