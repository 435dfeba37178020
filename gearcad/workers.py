"""Worker processes on all cores.

They are started fresh rather than forked, as Windows and macOS must. loky starts them without importing the
caller's script again, so a script that builds needs no `if __name__ == "__main__"`.
"""

import gc
import importlib
import os
import signal
import sys
import threading
import time
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import Executor, Future
from contextlib import contextmanager, suppress
from multiprocessing import resource_tracker
from typing import ParamSpec, TypeVar

import loky

from gearcad.interrupts import heeded, held_back

_P = ParamSpec("_P")
_Answer = TypeVar("_Answer")
_MOST = 8  # each worker holds its own CAD kernel, and one gearbox has work for no more
_ONE_THREAD = dict.fromkeys(("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS"), "1")


class InProcess(Executor):
    """Runs each job at once, in this process."""

    def submit(self, job: Callable[_P, _Answer], /, *args: _P.args, **kwargs: _P.kwargs) -> Future[_Answer]:
        future: Future[_Answer] = Future()
        future.set_result(job(*args, **kwargs))
        return future


def cores() -> int:
    return loky.cpu_count()


def _end_with(parent: int) -> None:
    while os.getppid() == parent:
        time.sleep(0.5)
    os._exit(1)


def _prepare(parent: int, modules: Sequence[str]) -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # the parent ends its workers
    gc.set_threshold(100_000)  # the imports and the sheets make many objects that all stay
    if os.name == "posix":  # elsewhere a process keeps the number of a parent that has died
        threading.Thread(target=_end_with, args=(parent,), daemon=True).start()
    for module in modules:
        with suppress(Exception):  # the job that needs it will report why
            importlib.import_module(module)


@contextmanager
def _deaf_children() -> Iterator[None]:
    """Have the processes that start in this block miss Ctrl+C from their first line on. This one gets it afterwards."""
    if sys.platform == "win32":
        yield
        return
    resource_tracker.ensure_running()  # its start would lift the block
    before = signal.pthread_sigmask(signal.SIG_BLOCK, [signal.SIGINT])
    try:
        yield
    finally:
        signal.pthread_sigmask(signal.SIG_SETMASK, before)


@contextmanager
def workers(count: int | None = None, preload: Sequence[str] = ()) -> Iterator[Executor]:
    """Yield `count` workers, by default one a core. They import `preload` while the caller goes on."""
    with heeded():
        if count is None and cores() == 1:
            yield InProcess()
            return
        count = count or min(cores(), _MOST)
        pool = loky.ProcessPoolExecutor(count, initializer=_prepare, initargs=(os.getpid(), preload), env=_ONE_THREAD)
        try:
            with held_back(), _deaf_children():
                pool.submit(int)  # the first job starts them
            yield pool
        finally:
            with held_back():
                pool.shutdown(kill_workers=True)
