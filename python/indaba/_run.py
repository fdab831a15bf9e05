"""Backtests, and their results as frames."""

import functools
import json
from collections.abc import Callable
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from . import _core, _frames
from ._analysis import Analysis
from ._errors import InputError
from ._frame_file import RowNames
from ._progress import watched
from ._request import Data, PathLike, Request, path_of
from ._settings import Rules, Settings, real, whole

_MEMBER_COLUMNS = ["date", "symbol", "change", "reason"]
_FINDING_COLUMNS = ["time", "kind", "symbol", "place", "detail"]


class Run:
    """The results of `backtest` or `load`. Its frames have the columns of the program's CSV files.

    >>> import indaba
    >>> run = indaba.backtest(daily=indaba.generate(days=60, stocks=5).daily)
    >>> run.pnl.index[0]
    Timestamp('2024-01-08 17:00:00+0200', tz='Africa/Johannesburg')
    >>> len(run.controls.columns)  # The step, five stocks and cash.
    7
    """

    def __init__(
        self,
        native: _core.StoredRun,
        table: Callable[[str], pd.DataFrame],
        write: Callable[[_core.Watch, Path], None],
        rows: RowNames,
    ) -> None:
        self._native = native
        self._table = table
        self._write = write
        self._rows = rows

    @functools.cached_property
    def _manifest(self) -> Any:
        return json.loads(self._native.manifest)

    @functools.cached_property
    def pnl(self) -> pd.DataFrame:
        """The model's profit, costs and wealth at each step."""
        return self._table("pnl")

    @functools.cached_property
    def controls(self) -> pd.DataFrame:
        """The weights decided at each step, for every stock that was ever a member, and `CASH`."""
        return self._table("controls")

    @functools.cached_property
    def experts(self) -> pd.DataFrame:
        """Each expert's rule, cluster, look-backs and last wealth."""
        return self._table("experts")

    @functools.cached_property
    def fills(self) -> pd.DataFrame:
        """The paper account's trades."""
        return self._table("fills")

    @functools.cached_property
    def account(self) -> pd.DataFrame:
        """The paper account's cash, equity and running costs at each step."""
        return self._table("account")

    @functools.cached_property
    def members(self) -> pd.DataFrame:
        """When each stock came `in` to the universe or went `out`, and why."""
        return self._table("members")

    @functools.cached_property
    def repairs(self) -> pd.DataFrame:
        """What was mended in the data, and where."""
        return self._findings("repairs")

    @functools.cached_property
    def warnings(self) -> pd.DataFrame:
        """What looked wrong in the data, but was left as it is."""
        return self._findings("warnings")

    @property
    def inferred(self) -> list[str]:
        """What the readers took the data to mean, where they were not told."""
        inputs = self._manifest["inputs"]
        return [self._rows.named(f"{each['path']}: {note}") for each in inputs for note in each["inferred"]]

    @property
    def settings(self) -> dict[str, Any]:
        """The whole configuration, by table and key."""
        return dict(self._manifest["configuration"])

    def analyze(
        self,
        *,
        level: float = 0.05,
        simulations: int = 5000,
        seed: int = 1,
        skip: int = 0,
        periods: int = 0,
        window_days: int = 0,
        blocks: int = 0,
        mean_block: int = 0,
        draws: int = 2000,
        jobs: int = 0,
        progress: bool | None = None,
    ) -> Analysis:
        """Judges the run, as `indaba analyze` does and with its options; 0 leaves one to the program.

        Printed, the result is the verdict. In a notebook it is the report.

            run.analyze(level=0.01).verdict["outcome"]
        """
        counts = whole(
            simulations=simulations,
            seed=seed,
            skip=skip,
            periods=periods,
            window_days=window_days,
            blocks=blocks,
            mean_block=mean_block,
            draws=draws,
            jobs=jobs,
        )
        work = functools.partial(self._native.analyze, level=real("level", level), **counts)
        return Analysis(*watched(work, progress))

    def save(self, folder: PathLike, *, progress: bool | None = None) -> Path:
        """Writes the folder that `indaba replay` would, in place of any earlier run in it, and returns its path.

        run.save("runs/fade")
        """
        path = Path(path_of("folder", folder))
        watched(lambda watch: self._write(watch, path), progress)
        return path

    def __repr__(self) -> str:
        first, last = self.pnl.index[[0, -1]]
        return (
            f"<Run of {len(self._manifest['universe'])} stocks from {first:%Y-%m-%d} to {last:%Y-%m-%d}. "
            f"Wealth from 1: model {self.pnl.wealth.iloc[-1]:.4f}, after costs {self.pnl.wealth_net.iloc[-1]:.4f}, "
            f"account {self._native.account_wealth:.4f}>"
        )

    def _findings(self, key: str) -> pd.DataFrame:
        found = pd.DataFrame(self._manifest.get(key, {}).get("list", []), columns=_FINDING_COLUMNS)
        for column in "place", "detail":
            found[column] = found[column].map(self._rows.named)
        return _frames.by_time(found, self._native.zone)


def backtest(
    daily: Data | None = None,
    bars: Data | None = None,
    *,
    actions: Data | None = None,
    signals: Data | None = None,
    config: PathLike | None = None,
    settings: Settings | None = None,
    rules: Rules | None = None,
    progress: bool | None = None,
) -> Run:
    """Runs the strategy through history, as `indaba replay` does, and writes no file.

    Args:
        daily: Daily bars: a path, or a frame that is long, indexed by time and symbol, wide, or closes alone.
        bars: Intraday bars or trades, in the same forms.
        actions: Splits, dividends, delistings and renames.
        signals: Columns of numbers by time and symbol, for formulas to use.
        config: A configuration file.
        settings: Keys such as "policy.kind", which go over the file's.
        rules: Your own, by name: a score's formula, or a dict of `score` or `buy` and `sell`, and `n` and `n2`.
        progress: Whether to show a bar; by default on a terminal and in a notebook.

    Raises InputError for bad input, and warns with DataWarning of repairs and doubts.

    >>> import indaba
    >>> daily = indaba.generate(days=60, stocks=5).daily
    >>> breakout = {"buy": "close > delay(ts_max(high, n), 1)", "sell": "close < sma(close, n)", "n": [5, 20]}
    >>> run = indaba.backtest(daily, rules={"breakout": breakout}, settings={"experts.rules": ["rsi"]})
    >>> sorted(set(run.experts.rule))
    ['breakout', 'rsi']
    """
    request = Request(config, settings, rules, daily=daily, bars=bars, actions=actions, signals=signals)
    native = request.run(functools.partial(_core.backtest, config=request.config), progress)
    request.warn(native.notes)

    def table(name: str) -> pd.DataFrame:
        return _frames.by_time(_frames.frame_of(native.table(name), native.zone), native.zone)

    return Run(native, table, native.save, request.rows)


def load(folder: PathLike) -> Run:
    """Reads a folder that `Run.save`, `indaba replay` or `indabad export` wrote.

    indaba.load("runs/fade").account.equity.plot()
    """
    path = Path(path_of("folder", folder))
    native = watched(lambda watch: _core.load(path))
    frames = {
        name: _read_csv(path / f"{name}.csv", native.zone)
        for name in ("pnl", "controls", "experts", "fills", "account")
    }
    if (path / "members.csv").exists():
        frames["members"] = _read_csv(path / "members.csv", native.zone)
    else:
        frames["members"] = _frames.by_time(pd.DataFrame(columns=_MEMBER_COLUMNS), native.zone)

    def copy(watch: _core.Watch, to: Path) -> None:
        if to.resolve() != path.resolve():
            _core.copy_run(path, to)

    return Run(native, frames.__getitem__, copy, RowNames())


def _read_csv(file: Path, zone: str) -> pd.DataFrame:
    texts = ["time", "date", "step", "symbol", "change", "reason", "rule", "cluster"]
    wholes = ["n1", "n2", "quantity"]
    try:
        names = pd.read_csv(file, nrows=0).columns
        kinds = {name: object if name in texts else np.int64 if name in wholes else np.float64 for name in names}
        frame = pd.read_csv(file, dtype=kinds, na_filter=False, float_precision="round_trip")
        # The program puts a quote before text that a spreadsheet would take for a formula.
        guard = r"^'(?=[=+\-@])"
        for name in {"symbol", "rule", "cluster"} & set(names):
            frame[name] = frame[name].str.replace(guard, "", regex=True)
        frame.columns = frame.columns.str.replace(guard, "", regex=True)
        return _frames.by_time(frame, zone)
    except (OSError, ValueError) as error:
        raise InputError(f"{file} is missing or damaged: {error}") from None
