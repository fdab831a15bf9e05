"""The tests of luck, on anyone's figures."""

import functools
from typing import Any

import numpy as np
import numpy.typing as npt
import pandas as pd

from . import _core
from ._errors import InputError
from ._progress import watched
from ._request import warn
from ._result import Result
from ._settings import real, whole
from ._frame_file import row_name


def statarb(
    profits: Any,
    *,
    model: str = "cm",
    level: float = 0.05,
    simulations: int = 5000,
    seed: int = 1,
    jobs: int = 0,
    progress: bool | None = None,
) -> Result:
    """Tests each period's discounted profit for statistical arbitrage (Min-t), as `indaba statarb` does.

    `profits` is a Series, an array or a list, oldest first. `model` is "cm", "um", "cmc" or "umc". What is not
    testable raises InputError with the reason.

    >>> profits = np.random.default_rng(1).normal(1, 1, 200) / np.arange(1, 201) ** 0.5 + 0.1
    >>> statarb(profits, simulations=500).rejects_null
    True
    """
    table = _numbers("profits", profits)
    if table.shape[1] != 1:
        raise InputError(f"profits has {table.shape[1]} columns of numbers; choose one")
    _warn_of_levels(table)
    counts = whole(simulations=simulations, seed=seed, jobs=jobs)
    work = functools.partial(
        _core.statarb, profits=table.to_numpy()[:, 0], model=str(model).lower(), level=real("level", level), **counts
    )
    return Result(*watched(work, progress))


def pbo(trials: Any, *, blocks: int = 0, progress: bool | None = None) -> Result:
    """The probability of backtest overfitting, as `indaba pbo` finds it.

    `trials` is a frame or an array of profits, with a column for each trial and a row for each period.

    >>> trials = np.random.default_rng(1).normal(0, 0.01, (400, 10))
    >>> trials[:, 3] += 0.01
    >>> pbo(trials, blocks=8).pbo
    0.0
    """
    table = _numbers("trials", trials)
    return Result(*watched(functools.partial(_core.pbo, trials=table.to_numpy(), **whole(blocks=blocks)), progress))


def spa(
    trials: Any, *, mean_block: int = 0, draws: int = 2000, seed: int = 1, jobs: int = 0, progress: bool | None = None
) -> Result:
    """Whether any trial beats its benchmark once all are counted, and which, as `indaba spa` finds it.

    `trials` holds returns in excess of the benchmark, with a column for each trial and a row for each period.

    >>> trials = pd.DataFrame(np.random.default_rng(1).normal(0, 0.01, (400, 3)), columns=["a", "b", "c"])
    >>> trials["b"] += 0.005
    >>> [trial["name"] for trial in spa(trials).trials if trial["adjusted_p_value"] < 0.01]
    ['b']
    """
    table = _numbers("trials", trials)
    _warn_of_levels(table)
    counts = whole(mean_block=mean_block, draws=draws, seed=seed, jobs=jobs)
    names = [str(name) for name in table.columns]
    return Result(*watched(functools.partial(_core.spa, trials=table.to_numpy(), names=names, **counts), progress))


def _numbers(role: str, given: Any) -> pd.DataFrame:
    """The columns of numbers, oldest row first."""
    try:
        frame = pd.DataFrame(given).infer_objects()
    except (TypeError, ValueError):
        raise InputError(f"{role} must be a frame, a Series or an array, not {type(given).__name__}") from None
    rows = _oldest_first(role, frame)
    width = frame.shape[1]
    kept = [place for place in range(width) if _holds_figures(frame.iloc[rows, place], place == 0 and width > 1)]
    if len(kept) < width:
        warn([f"not taken as {role}: {', '.join(str(name) for name in frame.columns.delete(kept))}"])
    if not kept:
        raise InputError(f"{role} has no column of numbers")
    values = frame.iloc[:, kept].to_numpy(dtype=np.float64, na_value=np.nan)
    for row, column in np.argwhere(~np.isfinite(values))[:1]:
        place = f"{role}, {row_name(frame.index, row)}, column {frame.columns[kept[column]]}"
        raise InputError(f"{place}: {values[row, column]} is not a finite number")
    return pd.DataFrame(values[rows], columns=frame.columns[kept])


def _oldest_first(role: str, frame: pd.DataFrame) -> npt.NDArray[np.intp]:
    """An index of times is sorted. Other dates are held to the program's rule: some column must be in order."""
    if isinstance(frame.index, (pd.DatetimeIndex, pd.PeriodIndex)) and not frame.index.hasnans:
        times = frame.index
        if not (times.is_unique or times.is_monotonic_increasing or times.is_monotonic_decreasing):
            raise InputError(f"{role} has dates that repeat and are out of order; give each series a column")
        return np.asarray(times.argsort(kind="stable"), dtype=np.intp)
    rows = np.arange(len(frame))
    faults = []
    levels = (frame.index.get_level_values(level) for level in range(frame.index.nlevels))
    for labels in *levels, *(values for _, values in frame.items()):
        # Such text sorts as its dates do.
        texts = pd.Series([str(label) for label in labels] if labels.dtype.kind in "OM" else [], dtype=object)
        is_date = texts.str.match(r"\d{4}-\d\d").to_numpy(dtype=bool)
        if 2 * is_date.sum() <= len(frame):
            continue
        days = texts.str[:10]
        if not is_date.all():
            row = int(is_date.argmin())
            if not is_date[row:].any():
                faults.append(f"{role}, row {row}: {texts[row]!r} is not a date; take out a row that is no period")
        elif days.is_monotonic_increasing or days.is_monotonic_decreasing:
            return rows[::-1] if texts.iloc[0] > texts.iloc[-1] else rows
        else:
            faults.append(f"{role} has dates that are out of order; sort its rows, and give each series a column")
    if faults:
        raise InputError(faults[0])
    return rows


def _holds_figures(values: pd.Series, may_count_rows: bool) -> bool:
    """Row numbers would be a trial that always wins."""
    counts_rows = may_count_rows and values.dtype.kind in "iu" and values.is_monotonic_increasing and values.is_unique
    return values.dtype.kind in "iuf" and not counts_rows


def _warn_of_levels(table: pd.DataFrame) -> None:
    for name, values in table.items():
        if _core.look_like_levels(values.to_numpy()):
            warn([f"column {name} looks like levels, such as wealth, and not like profits; test its changes"])
            return
