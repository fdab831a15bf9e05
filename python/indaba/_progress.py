"""Runs the engine's long calls beside the caller, who stays free to show progress and to take Ctrl-C."""

import concurrent.futures
import sys
import time
from collections.abc import Callable
from typing import TypeVar

from . import _core

_Value = TypeVar("_Value")

_POLL_SECONDS = 0.1
_QUIET_SECONDS = 0.5  # A short call draws nothing.
_STOP_SECONDS = 1
_BAR_WIDTH = 30


def watched(work: Callable[[_core.Watch], _Value], progress: bool | None = None) -> _Value:
    """Without `progress`, a bar is shown on a terminal and in a notebook."""
    watch = _core.Watch()
    shown = _is_seen() if progress is None else progress
    start = time.monotonic()
    drawn = ""
    worker = concurrent.futures.ThreadPoolExecutor(1, "indaba")
    result = worker.submit(work, watch)
    try:
        while concurrent.futures.wait([result], _POLL_SECONDS).not_done:
            if shown and time.monotonic() - start > _QUIET_SECONDS:
                drawn = _draw(_bar(*watch.latest()), drawn)
        return result.result()
    finally:
        watch.stop()
        if drawn:
            _draw("", drawn)
        # Work that is slow to notice, as in the survey of a huge file, is left to end by itself.
        worker.shutdown(wait=bool(concurrent.futures.wait([result], _STOP_SECONDS).done))


def _is_seen() -> bool:
    return "ipykernel" in sys.modules or (sys.stderr is not None and sys.stderr.isatty())


def _bar(activity: str, fraction: float) -> str:
    return f"[{'#' * int(fraction * _BAR_WIDTH):.<{_BAR_WIDTH}}] {fraction:4.0%}  {activity}"


def _draw(line: str, over: str) -> str:
    # A notebook paints stderr red.
    stream = sys.stdout if "ipykernel" in sys.modules else sys.stderr
    print("\r" + line.ljust(len(over)), end="" if line else "\r", file=stream, flush=True)
    return line
