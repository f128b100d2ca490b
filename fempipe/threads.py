"""Work side by side on the cores of one process."""

import sys
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager
from typing import Any

from threadpoolctl import threadpool_limits

Mapper = Callable[[Callable[[Any], Any], Iterable[Any]], Iterator[Any]]

# Seconds. After each of its many short products, a thread waits this long for the interpreter
_SWITCH_INTERVAL = 3e-4


@contextmanager
def thread_pool(threads: int) -> Iterator[Mapper]:
    """A parallel map. BLAS gets one thread: NumPy's and SciPy's pools would fight for the cores."""
    pool, usual = ThreadPoolExecutor(threads), sys.getswitchinterval()
    try:
        if threads > 1:
            sys.setswitchinterval(_SWITCH_INTERVAL)
        with threadpool_limits(1):
            yield pool.map
    finally:
        pool.shutdown(cancel_futures=True)
        if threads > 1:
            sys.setswitchinterval(usual)
