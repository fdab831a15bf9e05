"""Hands frames to the programs' own readers, as files that exist only in memory."""

import re
from typing import Any

import numpy as np
import numpy.typing as npt
import pandas as pd
from pandas.api import types

from . import _core
from ._errors import InputError
from ._shapes import long_table


def path_for(role: str) -> str:
    """What a frame is called in the place of a file, in run.json too."""
    return f"/<{role} frame>"


def hold_frame(
    watch: _core.Watch, config: _core.Config, role: str, data: pd.DataFrame | pd.Series, may_be_closes: bool
) -> npt.NDArray[np.intp]:
    """Gives, for each line after the header, the position of the frame's row that it came from."""
    frame = _as_frame(data, may_be_closes)
    if frame.empty and (may_be_closes or frame.columns.empty):
        raise InputError(f"{role} has no rows of data")
    table = long_table(frame, role, may_be_closes)
    header = ",".join(_quoted(name) for name, _ in table.columns)
    columns = [_cells(f"{role}[{name!r}]", values) for name, values in table.columns]
    _core.hold(watch, config, path_for(role), header, columns)
    return table.rows


class RowNames:
    """Puts the frames' rows in the place of the files' lines, in the readers' messages."""

    def __init__(self) -> None:
        self._frames: dict[str, tuple[pd.Index, npt.NDArray[np.intp]]] = {}

    def add(self, role: str, index: pd.Index, rows: npt.NDArray[np.intp]) -> None:
        self._frames[role] = index, rows

    def named(self, message: str) -> str:
        return re.sub(r"/?<([a-z.]+) frame>(?::(\d+))?", self._place, message)

    def _place(self, found: re.Match[str]) -> str:
        role, line = found[1], int(found[2] or 0) - 2  # Lines count from 1, and the first is the header.
        if role not in self._frames or not 0 <= line < len(self._frames[role][1]):
            return role
        index, rows = self._frames[role]
        return f"{role}, {row_name(index, int(rows[line]))}"


def row_name(index: pd.Index, row: int) -> str:
    """Its position, as `iloc` counts, and its label if that says more."""
    label = index[row]
    text = ", ".join(str(part).partition(" 00:00:00")[0] for part in (label if isinstance(label, tuple) else [label]))
    return f"row {row}" + ("" if text == str(row) else f" (index {text})")


def _as_frame(data: pd.DataFrame | pd.Series, closes: bool) -> pd.DataFrame:
    if isinstance(data, pd.DataFrame):
        return data
    return data.to_frame(("close" if closes else "value") if data.name is None else data.name)


def _cells(name: str, values: pd.Series) -> Any:
    """Numbers, or else the distinct texts and each row's place among them, which is -1 for a blank."""
    kind = values.dtype.kind
    if types.is_numeric_dtype(values.dtype) and kind != "c":
        numbers = values.to_numpy(dtype=np.float64, na_value=np.nan)
        if kind not in "iu" or not (np.abs(numbers) > 2**53).any():  # Such as nanoseconds since 1970.
            return numbers
    try:
        codes, distinct = _factorized(values)
    except TypeError as error:
        raise InputError(f"{name} holds something that is no number, text or time: {error}") from None
    if isinstance(distinct, pd.PeriodIndex):
        distinct = distinct.to_timestamp()
    texts = _stamps(distinct) if isinstance(distinct, pd.DatetimeIndex) else [_quoted(str(one)) for one in distinct]
    return codes, texts


def _factorized(values: pd.Series) -> Any:
    """Hashing objects is slow and holds the GIL. Rows mostly share them, so each object is hashed only once."""
    if values.dtype != object:
        return pd.factorize(values, size_hint=1024)
    objects = values.to_numpy()
    object_of_row, addresses = pd.factorize(np.frombuffer(objects.tobytes(), dtype=np.intp), size_hint=1024)
    a_row_of = np.empty(len(addresses), dtype=np.intp)
    a_row_of[object_of_row] = np.arange(len(objects))
    codes, distinct = pd.factorize(objects[a_row_of])
    return codes[object_of_row], distinct


def _stamps(times: pd.DatetimeIndex) -> list[str]:
    """As their own clock shows them. If all are at midnight, they are dates."""
    wall = times.tz_localize(None).values
    unit: Any = next((unit for unit in ("D", "s") if (wall == wall.astype(f"datetime64[{unit}]")).all()), "us")
    texts: list[str] = np.datetime_as_string(wall, unit=unit).tolist()
    if times.tz is None or unit == "D":
        return texts
    offsets = ((wall - times.values) // np.timedelta64(1, "m")).tolist()
    endings = {m: f"{'-' if m < 0 else '+'}{abs(m) // 60:02}:{abs(m) % 60:02}" for m in set(offsets)}
    return [text + endings[offset] for text, offset in zip(texts, offsets)]


def _quoted(text: str) -> str:
    """One row stays one line, so that a message's line is the right row."""
    text = re.sub(r"[\r\n]", " ", text.encode(errors="replace").decode())
    return '"' + text.replace('"', '""') + '"' if re.search(r'[,;|\t"#]', text) else text
