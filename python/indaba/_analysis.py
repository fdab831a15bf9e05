"""The verdict on a run."""

from pathlib import Path

import pandas as pd

from . import _frames
from ._request import PathLike, path_of
from ._result import Result, framed


class Analysis(Result):
    """Every figure of `analysis.json` as plain values. Printed it is the verdict, and in a notebook the report.

    >>> import indaba
    >>> run = indaba.backtest(daily=indaba.generate(days=60, stocks=5).daily)
    >>> analysis = run.analyze(simulations=200)
    >>> analysis.performance["cash"]["total_return"], len(analysis.daily_returns)
    (0.0, 60)
    """

    def __init__(self, figures: str, text: str, page: str) -> None:
        super().__init__(figures, text)
        self._json = figures
        self.html = page
        """The report, as one page that needs no other file."""

    @property
    def curves(self) -> pd.DataFrame:
        """Wealth from 1 after each day: the model's `gross` and `net`, the `account`'s, and the benchmarks'."""
        wealth = dict(self["wealth"])
        return pd.DataFrame(wealth, index=_frames.dates(wealth.pop("dates")), dtype=float)

    @property
    def daily_returns(self) -> pd.Series:
        """The paper account's simple return on each trading day, after all costs.

        It has no gaps and its dates have no zone, which is what QuantStats, empyrical and the like take.
        """
        wealth = self.curves["account"]
        before = wealth.shift(fill_value=1.0)
        return (wealth / before - 1).where(before > 0, 0.0)

    def save(self, folder: PathLike) -> Path:
        """Writes `analysis.json` and `report.html` into the folder, and returns the report's path."""
        path = Path(path_of("folder", folder))
        path.mkdir(parents=True, exist_ok=True)
        (path / "analysis.json").write_text(self._json, encoding="utf-8")
        (path / "report.html").write_text(self.html, encoding="utf-8")
        return path / "report.html"

    def _repr_html_(self) -> str:
        return framed(self.html, "The run's report")
