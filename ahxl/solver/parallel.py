"""Threads. HiGHS releases the interpreter's lock, so they use several cores."""

from collections.abc import Callable, Iterable
from concurrent.futures import ThreadPoolExecutor
from threading import current_thread
from typing import TypeVar

from ahxl.solver import tuning

Job = TypeVar("Job")
Answer = TypeVar("Answer")

_NAME = "ahxl-solver"


def threads(number: int) -> ThreadPoolExecutor:
    return ThreadPoolExecutor(number, _NAME)


def in_parallel(work: Callable[[Job], Answer], jobs: Iterable[Job]) -> list[Answer]:
    """Answers in the order of the jobs. Not for an operator, whose meter counts one thread."""
    with threads(tuning.Search.THREADS) as pool:
        return list(pool.map(work, jobs))


def on_own_thread(work: Callable[[], Answer]) -> Answer:
    """HiGHS fixes a thread count for each thread that runs it, so it never runs on a caller's."""
    if current_thread().name.startswith(_NAME):
        return work()
    with threads(1) as thread:
        return thread.submit(work).result()
