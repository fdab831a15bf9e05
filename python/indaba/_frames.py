"""The engine's times and tables as pandas's."""

from typing import Any

import numpy as np
import numpy.typing as npt
import pandas as pd


def frame_of(table: dict[str, Any], zone: str) -> pd.DataFrame:
    """Text comes as codes and their texts. A first column of Unix seconds becomes the index."""
    columns = {
        label: np.array(cells[1], dtype=object)[cells[0]] if isinstance(cells, tuple) else cells
        for label, cells in table.items()
    }
    first = next(iter(columns))
    if first not in ("time", "date") or isinstance(table[first], tuple):
        return pd.DataFrame(columns)
    index = _naive(columns.pop(first), first)
    return pd.DataFrame(columns, index=index if first == "date" else index.tz_localize("UTC").tz_convert(zone))


def by_time(frame: pd.DataFrame, zone: str) -> pd.DataFrame:
    """A first column of times or dates, as the programs spell them, becomes a zoned index."""
    first = frame.columns[0]
    if first in ("time", "date"):
        codes, distinct = pd.factorize(frame.pop(first).to_numpy(dtype=object))
        seconds = np.array([_seconds(text, zone) for text in distinct], dtype=np.int64)
        frame.index = _naive(seconds[codes], first).tz_localize("UTC").tz_convert(zone)
    return frame


def dates(texts: list[str]) -> pd.DatetimeIndex:
    """Trading days, which belong to no zone."""
    return pd.DatetimeIndex(np.array(texts, dtype="datetime64[ns]"), name="date")


def _naive(seconds: npt.NDArray[np.int64], name: str) -> pd.DatetimeIndex:
    return pd.DatetimeIndex(seconds.astype("datetime64[s]").astype("datetime64[ns]"), name=name)


def _seconds(text: str, zone: str) -> int:
    """A date is the first moment of that day. What has no time is NaT."""
    if not text:
        return int(pd.NaT.value)
    time = pd.Timestamp(text)
    return int((time if time.tz else time.tz_localize(zone, ambiguous=True, nonexistent="shift_forward")).timestamp())
