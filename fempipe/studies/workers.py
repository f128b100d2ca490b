"""Jobs shared among workers, and the workers on the local cores.

A worker is one thread somewhere. It keeps its last condensed gears, so it is fed the jobs of one
group, which share their gears, for as long as there are any.
"""

import os
import signal
import threading
import time
from collections import deque
from collections.abc import Callable, Generator, Hashable, Iterable, Mapping, Sequence
from concurrent.futures import FIRST_COMPLETED, BrokenExecutor, Future, wait
from contextlib import closing
from typing import TYPE_CHECKING, Any, Protocol

from ..arguments import argument
from ..case import Case
from ..case.building import build
from ..case.schema import count, read_value
from ..errors import FempipeError, Warn
from .cluster import DaskWorkers

if TYPE_CHECKING:
    from ..system import GearCache

# loky would take the condensed gears that a worker keeps for a leak, and restart it
_ENVIRONMENT = {"LOKY_MAX_MEMORY_LEAK_SIZE": "1e15"} | dict.fromkeys(
    ("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS", "VECLIB_MAXIMUM_THREADS"), "1"
)
_TRIES = 2  # of a job whose worker is lost
_POLL = 1.0  # seconds between looks at which workers there are

_per_thread = threading.local()


class Workers(Protocol):
    """What `run_jobs` needs of a pool."""

    lost: tuple[type[BaseException], ...]  # what a job raises if its worker dies

    def names(self) -> Sequence[Hashable]:
        """The workers that can take or finish a job now."""

    def submit(self, worker: Any, function: Callable[..., Any], job: Any) -> Future[Any]: ...

    def has_left(self, worker: Any) -> bool:
        """Whether one that is missing from `names` has gone, rather than paused."""

    def replace(self, worker: Any) -> None:
        """After it was lost."""

    def close(self) -> None: ...


def read_workers(given: int | str | None) -> int | None:
    return None if given is None else int(read_value(argument("workers"), given, count(1, 10_000)))


def start_workers(scheduler: str | None, most: int | None, case: Case, on_warning: Warn) -> Workers:
    """Those of the Dask cluster at this address, or else local ones for models of this case."""
    if scheduler:
        return DaskWorkers(scheduler, most, on_warning)
    return LocalWorkers(most or affordable_workers(case))


def worker_cache() -> "GearCache":
    """The condensed gears of the thread that calls. Its BLAS stays on one core from then on."""
    if not hasattr(_per_thread, "cache"):
        from threadpoolctl import threadpool_limits

        from ..system import GearCache

        threadpool_limits(1)
        _per_thread.cache = GearCache(threads=1)
    cache: GearCache = _per_thread.cache
    return cache


def affordable_workers(case: Case) -> int:
    """One for each core, or as many as the memory holds models of this case."""
    from loky import cpu_count

    from ..case.building.capacity import available_memory, needed_memory

    try:
        needed = needed_memory(build(case))
    except FempipeError:
        return int(cpu_count())
    return max(min(int(cpu_count()), int(available_memory() // needed)), 1)


def run_jobs(
    function: Callable[[Any], Any], groups: Sequence[Mapping[Any, Any]], pool: Workers
) -> Generator[tuple[Any, Any], None, None]:
    """Yields each job's key and answer as it ends; None if its worker was lost every time."""
    waiting = [deque((key, job, 1) for key, job in group.items()) for group in groups]
    fed: dict[Hashable, deque[Any]] = {}
    running: dict[Future[Any], tuple[Hashable, Any]] = {}
    with closing(pool):
        while running or any(waiting):
            usable, busy = pool.names(), {worker for worker, _ in running.values()}
            for worker in [worker for worker in usable if worker not in busy]:
                if any(waiting):
                    fed[worker] = fed.get(worker) or _next_group(waiting, fed.values())
                    attempt = fed[worker].popleft()
                    running[pool.submit(worker, function, attempt[1])] = worker, attempt
            stranded = {
                future
                for future, (worker, _) in running.items()
                if worker not in usable and future.cancel()
            }
            for future in stranded or wait(running, _POLL, FIRST_COMPLETED).done:
                worker, (key, job, tries) = running.pop(future)
                if future in stranded and not pool.has_left(worker):
                    fed[worker].appendleft((key, job, tries))
                elif not (future.cancelled() or isinstance(future.exception(), pool.lost)):
                    yield key, future.result()
                else:
                    pool.replace(worker)
                    if tries < _TRIES:
                        fed[worker].appendleft((key, job, tries + 1))
                    else:
                        yield key, None


def _next_group(waiting: list[deque[Any]], taken: Iterable[deque[Any]]) -> deque[Any]:
    """One that no worker has begun, or else the longest."""
    begun = {id(group) for group in taken}
    untouched = (group for group in waiting if group and id(group) not in begun)
    return next(untouched, None) or max(waiting, key=len)


class LocalWorkers:
    """A process each. Unlike multiprocessing, loky does not run the caller's script again."""

    def __init__(self, count: int) -> None:
        self.lost: tuple[type[BaseException], ...] = (BrokenExecutor,)
        self._pools: list[Any] = [None] * count

    def names(self) -> range:
        return range(len(self._pools))

    def submit(self, worker: int, function: Callable[..., Any], job: Any) -> Future[Any]:
        from loky import ProcessPoolExecutor

        if self._pools[worker] is None:
            self._pools[worker] = ProcessPoolExecutor(
                1,
                initializer=_follow_parent,
                initargs=(os.getpid(),),
                env=_ENVIRONMENT,
            )
        future: Future[Any] = Future()
        try:
            future = self._pools[worker].submit(function, job)
        except BrokenExecutor as error:
            future.set_exception(error)
        return future

    def has_left(self, worker: int) -> bool:
        return False

    def replace(self, worker: int) -> None:
        pool, self._pools[worker] = self._pools[worker], None
        if pool:
            pool.shutdown(kill_workers=True)

    def close(self) -> None:
        for worker in self.names():
            self.replace(worker)


def _follow_parent(parent: int) -> None:
    """A worker leaves Ctrl-C to its parent, and does not outlive it."""
    import psutil

    def watch() -> None:
        process = psutil.Process(parent)
        try:
            while process.status() != psutil.STATUS_ZOMBIE:
                time.sleep(0.5)
        finally:
            os._exit(1)

    signal.signal(signal.SIGINT, signal.SIG_IGN)
    threading.Thread(target=watch, daemon=True).start()
