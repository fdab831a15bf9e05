"""The compiled engine, from python/src. It trusts its arguments' ranges, so call it only through the package."""

import os
from collections.abc import Sequence
from typing import Any

import numpy as np
import numpy.typing as npt

__version__: str

_Path = str | os.PathLike[str]
_Numbers = npt.NDArray[np.float64]
_Figures = tuple[str, str]  # As JSON, and as text.

class Watch:
    def latest(self) -> tuple[str, float]: ...
    def stop(self) -> None: ...

class Config:
    zone: str
    names_columns: bool
    def __init__(self, file: _Path, overrides: Sequence[bytes]) -> None: ...

class StoredRun:
    manifest: str
    zone: str
    account_wealth: float
    def analyze(
        self,
        watch: Watch,
        level: float,
        simulations: int,
        seed: int,
        skip: int,
        periods: int,
        window_days: int,
        blocks: int,
        mean_block: int,
        draws: int,
        jobs: int,
    ) -> tuple[str, str, str]: ...

class Backtest(StoredRun):
    notes: list[str]
    def table(self, name: str) -> dict[str, Any]: ...
    def save(self, watch: Watch, folder: _Path) -> None: ...

class Prices:
    notes: list[str]
    actions: list[tuple[str, str, float, float]]
    def table(self) -> dict[str, Any]: ...

def hold(watch: Watch, config: Config, name: str, header: str, columns: Sequence[Any]) -> None: ...
def backtest(watch: Watch, config: Config) -> Backtest: ...
def load(folder: _Path) -> StoredRun: ...
def copy_run(source: _Path, folder: _Path) -> None: ...
def read(watch: Watch, config: Config, path: _Path) -> Prices: ...
def generate(
    watch: Watch, config: Config, days: int, stocks: int, seed: int, reversion: float, intraday: bool
) -> tuple[Prices, Prices, dict[str, list[str]]]: ...
def formula(watch: Watch, config: Config, expression: bytes, n: int, n2: int) -> Prices: ...
def look_like_levels(values: _Numbers) -> bool: ...
def statarb(
    watch: Watch, profits: _Numbers, model: str, level: float, simulations: int, seed: int, jobs: int
) -> _Figures: ...
def pbo(watch: Watch, trials: _Numbers, blocks: int) -> _Figures: ...
def spa(
    watch: Watch, trials: _Numbers, names: Sequence[str], mean_block: int, draws: int, seed: int, jobs: int
) -> _Figures: ...
def sweep(
    watch: Watch,
    config: Config,
    axes: Sequence[tuple[str, Sequence[str]]],
    rank_by: str,
    fold: str,
    out: _Path,
    blocks: int,
    mean_block: int,
    draws: int,
    seed: int,
    jobs: int,
) -> tuple[tuple[str, str, str, str], list[str]]: ...
