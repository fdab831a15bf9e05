"""Prices as frames: read from files, made up, or put through a formula."""

import functools
from dataclasses import dataclass

import numpy as np
import pandas as pd

from . import _core, _frames
from ._errors import InputError
from ._request import Data, PathLike, Request, encoded
from ._settings import Settings, real, whole

_MOST_ROWS = 50_000_000


@dataclass(frozen=True, eq=False)
class Market:
    """What `generate` makes. Both frames are laid out as `read` gives them."""

    daily: pd.DataFrame
    bars: pd.DataFrame
    clusters: dict[str, list[str]]
    """Each sector's stocks, for `settings={"clusters": market.clusters}`."""


def read(
    data: Data, *, config: PathLike | None = None, settings: Settings | None = None, progress: bool | None = None
) -> pd.DataFrame:
    """Reads and mends any file or folder of prices that the program reads, or a frame, as `indaba import` does.

    The result has `open`, `high`, `low`, `close` and `volume`. It is indexed by date and symbol, or for intraday
    data by the zoned end of each bar and symbol. Its `attrs["inferred"]` lists what was inferred.

    If the prices show splits or dividends that the file declares, columns `split` and `dividend` carry them on.

    >>> closes = pd.DataFrame({"NPN.JO": [3400.0, 3410.5]}, index=pd.to_datetime(["2018-03-15", "2018-03-16"]))
    >>> read(closes).close.unstack()  # doctest: +NORMALIZE_WHITESPACE
    symbol         NPN
    date
    2018-03-15  3400.0
    2018-03-16  3410.5
    """
    request = Request(config, settings)
    prices = request.run(
        functools.partial(_core.read, config=request.config, path=request.path("data", data)), progress
    )
    request.warn(prices.notes)
    frame = _by_symbol(prices, request.config.zone)
    if prices.actions:
        _add_actions(frame, prices.actions)
    frame.attrs["inferred"] = [request.rows.named(note) for note in prices.notes if note.startswith("inferred: ")]
    return frame


def generate(
    *,
    days: int = 120,
    stocks: int = 20,
    seed: int = 1,
    reversion: float = 0,
    intraday: bool = True,
    settings: Settings | None = None,
    progress: bool | None = None,
) -> Market:
    """A synthetic market like the JSE's, the same as `indaba generate` writes.

    It has no edge, unless `reversion` plants one: that share of each stock's own move is undone over the next
    five bars. Without `intraday` those are days, and `bars` is empty.
    `settings` may give "market.calendar" and "data.from".

    >>> market = generate(days=10, stocks=3)
    >>> market.daily.shape, sorted(market.clusters)
    ((30, 5), ['financials', 'industrials', 'resources'])
    """
    request = Request(None, settings)
    counts = whole(days=days, stocks=stocks, seed=seed)
    for name, most in ("days", 25_000), ("stocks", 2000):
        if not 1 <= counts[name] <= most:
            raise InputError(f"{name} must be from 1 to {most:,}, not {counts[name]:,}")
    if not 0 <= real("reversion", reversion) <= 1:
        raise InputError(f"reversion must be from 0 to 1, not {reversion}")
    if counts["days"] * counts["stocks"] * (96 if intraday else 1) > _MOST_ROWS:
        raise InputError(f"days times stocks would make more than the limit of {_MOST_ROWS:,} rows")
    work = functools.partial(
        _core.generate, config=request.config, reversion=reversion, intraday=bool(intraday), **counts
    )
    daily, bars, clusters = request.run(work, progress)
    return Market(_by_symbol(daily, request.config.zone), _by_symbol(bars, request.config.zone), clusters)


def formula(
    expression: str,
    daily: Data | None = None,
    bars: Data | None = None,
    *,
    n: int = 0,
    n2: int = 0,
    actions: Data | None = None,
    signals: Data | None = None,
    config: PathLike | None = None,
    settings: Settings | None = None,
    progress: bool | None = None,
) -> pd.DataFrame:
    """A formula's value at each date or bar, as `indaba formula` finds it, with a column for each stock.

    It is NaN where it is undefined. The data and the configuration are as for `backtest`.

    >>> closes = pd.DataFrame({"A": [10.0, 11, 13], "B": [20.0, 19, 19]}, index=pd.bdate_range("2018-03-14", periods=3))
    >>> formula("delta(close, n)", closes, n=2).iloc[-1].to_dict()
    {'A': 3.0, 'B': -1.0}
    """
    if not isinstance(expression, str):
        raise InputError(f"the formula must be text, not {type(expression).__name__}")
    request = Request(config, settings, daily=daily, bars=bars, actions=actions, signals=signals)
    work = functools.partial(_core.formula, config=request.config, expression=encoded(expression), **whole(n=n, n2=n2))
    found = request.run(work, progress)
    request.warn(found.notes)
    return _frames.frame_of(found.table(), request.config.zone).rename_axis(columns="symbol")


def _by_symbol(prices: _core.Prices, zone: str) -> pd.DataFrame:
    return _frames.frame_of(prices.table(), zone).set_index("symbol", append=True)


def _add_actions(frame: pd.DataFrame, actions: list[tuple[str, str, float, float]]) -> None:
    """Without them a backtest of the frame would take a split for a crash. Each goes on the stock's next row."""
    days = frame.index.get_level_values(0).tz_localize(None).normalize()
    rows_of = frame.groupby(level="symbol").indices
    splits, dividends = np.ones(len(frame)), np.zeros(len(frame))
    for date, symbol, split, dividend in actions:
        rows = rows_of[symbol]
        for row in rows[days[rows].searchsorted(date) :][:1]:
            splits[row] *= split
            dividends[row] = dividends[row] / split + dividend
    frame["split"], frame["dividend"] = splits, dividends
