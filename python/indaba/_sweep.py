"""Many backtests, ranked and tested for luck."""

import functools
import io
from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import Any

import pandas as pd

from . import _core
from ._errors import InputError
from ._request import Data, PathLike, Request, path_of
from ._result import Result, framed
from ._settings import Rules, Settings, dotted, spelt, whole


class Sweep(Result):
    """Every figure of `sweep.json` as plain values. Printed it is the ranking, and in a notebook the page."""

    def __init__(self, figures: str, text: str, page: str, table: str) -> None:
        super().__init__(figures, text)
        self._json = figures
        self._csv = table
        self.html = page
        """The ranking, the walk-forward and PBO, as one page that needs no other file."""
        self.table: pd.DataFrame = pd.read_csv(io.StringIO(table), index_col="rank", float_precision="round_trip")
        """`sweep.csv`: a row for each trial, best first."""

    def save(self, folder: PathLike) -> Path:
        """Writes `sweep.csv`, `sweep.json` and `sweep.html` into the folder, and returns the page's path."""
        path = Path(path_of("folder", folder))
        path.mkdir(parents=True, exist_ok=True)
        for name, text in ("sweep.csv", self._csv), ("sweep.json", self._json), ("sweep.html", self.html):
            (path / name).write_text(text, encoding="utf-8")
        return path / "sweep.html"

    def _repr_html_(self) -> str:
        return framed(self.html, "The sweep's report")


def sweep(
    daily: Data | None = None,
    bars: Data | None = None,
    *,
    vary: Mapping[str, Iterable[Any]] | None = None,
    actions: Data | None = None,
    signals: Data | None = None,
    config: PathLike | None = None,
    settings: Settings | None = None,
    rules: Rules | None = None,
    rank_by: str | None = None,
    fold: str | None = None,
    blocks: int = 0,
    mean_block: int = 0,
    draws: int = 2000,
    seed: int = 1,
    jobs: int = 0,
    out: PathLike | None = None,
    progress: bool | None = None,
) -> Sweep:
    """Backtests every combination of the values in `vary`, as `indaba sweep` does.

    The data and the configuration are as for `backtest`; the file's `[sweep]` table adds its axes. The other options
    are the program's. With `out` it writes the program's folder, and reuses the trials already there.

    >>> import indaba
    >>> daily = indaba.generate(days=120, stocks=5).daily
    >>> ranked = indaba.sweep(daily, vary={"experts.short": [[4], [10, 16]], "experts.shrinkage": [0.1, 0.9]})
    >>> len(ranked.table)
    4
    """
    request = Request(config, settings, rules, daily=daily, bars=bars, actions=actions, signals=signals)
    axes = []
    for key, values in dotted(vary):
        is_list = isinstance(values, Iterable) and not isinstance(values, (str, bytes))
        texts = [spelt(key, value) for value in values] if is_list else []
        if not texts:
            raise InputError(f"vary[{key!r}] must be a list of the values to try")
        axes.append((key, texts))
    work = functools.partial(
        _core.sweep,
        config=request.config,
        axes=axes,
        rank_by=str(rank_by or ""),
        fold=str(fold or ""),
        out="" if out is None else path_of("out", out),
        **whole(blocks=blocks, mean_block=mean_block, draws=draws, seed=seed, jobs=jobs),
    )
    documents, notes = request.run(work, progress)
    request.warn(notes)
    return Sweep(*documents)
