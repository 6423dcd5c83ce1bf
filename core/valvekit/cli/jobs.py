"""Working through a list in chunks, on as many processes as pay."""

import gc
import math
import multiprocessing
import os
import pickle
import signal
import sys
from collections import deque
from collections.abc import Callable, Generator, Sequence
from concurrent.futures import BrokenExecutor, Future, ProcessPoolExecutor
from typing import Any, TypeVar

from valvekit import InputError

T = TypeVar("T")
R = TypeVar("R")
#: Tags sized at a time by each process. Their results are written and let go before the next.
_CHUNK = 250
_MOST_JOBS = 61  # what Windows allows
#: Reading and writing stay in one process, so further workers would only take memory.
_MOST_UNASKED = 4
#: The tags that repay starting one worker: by fork, or as a new Python.
_WORTH_A_FORK, _WORTH_A_START = 100, 500
#: In a worker: the work, and the whole list if it was inherited.
_held: list[Any] = []


def _cores() -> int:
    return len(os.sched_getaffinity(0)) if sys.platform == "linux" else os.cpu_count() or 1


def job_count(jobs: str) -> int | None:
    """Read ``--jobs``. ``None`` leaves it to the length of the list."""
    if jobs.casefold() == "auto":
        return None
    if jobs.casefold() in ("0", "all"):
        return min(_cores(), _MOST_JOBS)
    if not (jobs.isdecimal() and len(jobs) < 9 and int(jobs)):
        raise InputError(f'--jobs "{jobs}": give a number of processes, "all" or "auto".')
    return min(int(jobs), _MOST_JOBS)


def _forks() -> bool:
    return multiprocessing.get_start_method() == "fork"


def _worth_starting(tags: int, work: object) -> int:
    count = min(tags // (_WORTH_A_FORK if _forks() else _WORTH_A_START), _cores(), _MOST_UNASKED)
    if count > 1 and not _forks():
        try:
            pickle.dumps(work)
        except Exception:  # a plugin's model need not be picklable
            return 1
    return max(count, 1)


def _start(*held: object) -> None:
    # Ctrl-C is the parent's to handle; each worker would otherwise print a traceback.
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    sys.stdout = sys.stderr
    gc.freeze()  # or the collector touches, and so copies, every inherited page
    _held[:] = held


def _work_on(chunk: slice | Sequence[Any]) -> Any:
    work, tags = _held
    return work(tags[chunk] if isinstance(chunk, slice) else chunk)


def in_chunks(
    tags: Sequence[T], work: Callable[[Sequence[T]], list[R]], jobs: int | None
) -> Generator[R, None, None]:
    """Yield what ``work`` makes of each tag, in order."""
    count = jobs or _worth_starting(len(tags), work)
    # As many chunks for each process, so that none is left to finish alone.
    size = math.ceil(len(tags) / (count * math.ceil(len(tags) / (count * _CHUNK)))) if tags else 1
    chunks = [slice(start, start + size) for start in range(0, len(tags) or 1, size)]
    if count == 1 or len(chunks) == 1:
        for chunk in chunks:
            yield from work(tags[chunk])
        return
    held = work, tags if _forks() else None
    pool = ProcessPoolExecutor(min(count, len(chunks)), initializer=_start, initargs=held)
    coming: deque[Future[list[R]]] = deque()
    try:
        for chunk in chunks:
            coming.append(pool.submit(_work_on, chunk if _forks() else tags[chunk]))
            if len(coming) > 2 * count:
                yield from coming.popleft().result()
        while coming:
            yield from coming.popleft().result()
    except BrokenExecutor:
        raise InputError("a worker process died. Try again with --jobs 1.") from None
    finally:
        pool.shutdown(cancel_futures=True)
