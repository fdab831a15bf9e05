"""Lays any shape of frame out as one row for each time and stock, which is how a file would have it."""

import re
from dataclasses import dataclass
from typing import Any

import numpy as np
import numpy.typing as npt
import pandas as pd
from pandas.api import types

from ._errors import InputError

_CLOSES = {"close", "adjclose", "adjustedclose", "price", "last", "pxlast"}
_STAMPS = {"date", "time", "datetime", "timestamp", "day"}
_SYMBOLS = {"symbol", "symbols", "ticker", "tickers", "code"}


@dataclass
class LongTable:
    """Named columns of one length, and for each of their rows its position in the user's frame."""

    columns: list[tuple[str, pd.Series]]
    rows: npt.NDArray[np.intp]

    def take(self, rows: npt.NDArray[np.intp]) -> "LongTable":
        return LongTable([(name, values.take(rows)) for name, values in self.columns], self.rows[rows])


def long_table(frame: pd.DataFrame, role: str, may_be_closes: bool) -> LongTable:
    """With `may_be_closes`, columns of numbers that are no fields of a bar are each a stock's closes."""
    columns = [(label, frame.iloc[:, place]) for place, label in enumerate(frame.columns)]
    keys = _index_columns(frame)
    if frame.columns.nlevels > 1:
        return _in_time_order(_stacked(keys, *_fields_and_stocks(frame, role, columns)))

    named = [(str(label), values) for label, values in columns]
    if may_be_closes:
        stamps = keys + [column for column in named if _is_stamp(*column)]
        others = [column for column in named if not _is_stamp(*column)]
        if others and all(_is_stamp(*column) for column in stamps) and _of_one_stock_each(others):
            if not _are_fields([name for name, _ in others]):
                return _in_time_order(_stacked(stamps, [], [("close", *column) for column in others]))
            named.append(("symbol", pd.Series("STOCK", index=frame.index)))
    return _in_time_order(LongTable(keys + named, np.arange(len(frame))))


def _word(label: object) -> str:
    return re.sub(r"[\W_]", "", str(label)).casefold()


def _is_stamp(name: str, values: pd.Series) -> bool:
    if types.is_numeric_dtype(values.dtype):
        return _word(name) in _STAMPS - {"day"}  # DAY is a stock.
    return _word(name) in _STAMPS or values.dtype.kind == "M" or isinstance(values.dtype, pd.PeriodDtype)


def _of_one_stock_each(columns: list[tuple[str, pd.Series]]) -> bool:
    """Whether no column could say which stock a row is of."""
    return all(types.is_numeric_dtype(values.dtype) and _word(name) not in _SYMBOLS for name, values in columns)


def _are_fields(names: list[str]) -> bool:
    """C, LOW and OPEN are stocks too, so none of them settles it alone."""
    words = {_word(name) for name in names}
    return bool(words & (_CLOSES | {"high", "volume"})) or words >= set("ohlc")


def _index_columns(frame: pd.DataFrame) -> list[tuple[str, pd.Series]]:
    """The index's levels, less those that only number the rows or repeat a column."""
    columns = []
    for level, label in enumerate(frame.index.names):
        values = pd.Series(frame.index.get_level_values(level))
        if label is not None and frame.columns.nlevels == 1 and label in frame.columns:
            continue
        if _holds_times(values):
            columns.append((str(label) if _word(label) in _STAMPS else "datetime", values))
        elif label is not None or not types.is_numeric_dtype(values.dtype):
            columns.append(("symbol" if label is None else str(label), values))
    return columns


def _holds_times(values: pd.Series) -> bool:
    if types.is_numeric_dtype(values.dtype) or values.empty:
        return False
    return values.dtype.kind == "M" or bool(re.match(r"\d{1,4}[-/.]\w{1,3}[-/.]\d", str(values.iloc[0])))


_Cell = tuple[str, str, pd.Series]  # A field, a stock and its values.


def _fields_and_stocks(
    frame: pd.DataFrame, role: str, columns: list[tuple[Any, pd.Series]]
) -> tuple[list[tuple[str, pd.Series]], list[_Cell]]:
    """Sorts out two levels of columns, in either order. After `reset_index` the times are among them."""
    if frame.columns.nlevels > 2:
        raise InputError(f"{role} has {frame.columns.nlevels} levels of columns, where a field and a stock are two")
    stamps = [(str(label[0]), values) for label, values in columns if label[1] == ""]
    columns = [column for column in columns if column[0][1] != ""]
    fields = [level for level in (0, 1) if _are_fields([label[level] for label, _ in columns])]
    if len(fields) != 1:
        fields = [1 - level for level in (0, 1) if _word(frame.columns.names[level]) in _SYMBOLS]
    if len(fields) != 1:
        raise InputError(f"{role} has two levels of columns; name the one that holds the stocks 'symbol'")
    return stamps, [(str(label[fields[0]]), str(label[1 - fields[0]]), values) for label, values in columns]


def _stacked(index: list[tuple[str, pd.Series]], stamps: list[tuple[str, pd.Series]], cells: list[_Cell]) -> LongTable:
    """A stock has no row at a time for which it has no value."""
    by_name = {(field, stock): values for field, stock, values in cells}
    if len(by_name) < len(cells):
        names = [(field, stock) for field, stock, _ in cells]
        field, stock = next(name for name in names if names.count(name) > 1)
        raise InputError(f"the frame has two columns for {stock}'s {field}")
    fields = list(dict.fromkeys(field for field, _ in by_name))
    stocks = list(dict.fromkeys(stock for _, stock in by_name))
    length = len(cells[0][2]) if cells else 0
    absent = pd.Series(np.full(length, np.nan))
    grids = [np.column_stack([_plain(by_name.get((field, stock), absent)) for stock in stocks]) for field in fields]

    present = np.zeros((length, len(stocks)), dtype=bool)
    for grid in grids:
        present |= ~pd.isna(grid)
    rows, places = np.nonzero(present)
    columns = [(name, values.take(rows)) for name, values in index + stamps]
    columns.append(("symbol", pd.Series(pd.Categorical.from_codes(places, stocks))))
    return LongTable(columns + [(field, pd.Series(grid[present])) for field, grid in zip(fields, grids)], rows)


def _plain(values: pd.Series) -> Any:
    if types.is_numeric_dtype(values.dtype):
        return values.to_numpy(dtype=np.float64, na_value=np.nan)
    return values.to_numpy(dtype=object)


def _in_time_order(table: LongTable) -> LongTable:
    """A frame's rows may be in any order. Newest first is left to the reader, which keeps trades in turn."""
    times = [values for _, values in table.columns if values.dtype.kind == "M"]
    if len(times) != 1 or times[0].is_monotonic_increasing or times[0].is_monotonic_decreasing:
        return table
    return table.take(np.argsort(times[0].values, kind="stable"))
