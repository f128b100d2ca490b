"""Work side by side on the cores of one process."""

from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager
from typing import Any

from threadpoolctl import threadpool_limits

Mapper = Callable[[Callable[[Any], Any], Iterable[Any]], Iterator[Any]]


@contextmanager
def thread_pool(threads: int) -> Iterator[Mapper]:
    """A parallel map. BLAS gets one thread: NumPy's and SciPy's pools would fight for the cores."""
    pool = ThreadPoolExecutor(threads)
    try:
        with threadpool_limits(1):
            yield pool.map
    finally:
        pool.shutdown(cancel_futures=True)
