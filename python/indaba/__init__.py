"""Indaba from Python: the engine, the mending and the statistics of the `indaba` program.

>>> import indaba
>>> market = indaba.generate(days=300, stocks=8)
>>> run = indaba.backtest(daily=market.daily, rules={"fade": "-delta(close, n) / close"},
...                       settings={"policy.kind": "cost_aware"})
>>> len(run.account.equity)
300

`indaba.live` talks to a running `indabad`.
"""

import importlib
import pkgutil
from typing import TYPE_CHECKING

from ._errors import DataWarning, InputError

# Takes in `indaba.v1` from wherever protoc wrote it, and in a checkout the engine from the build tree.
__path__ = pkgutil.extend_path(__path__, __name__)

__all__ = [
    "Analysis",
    "DataWarning",
    "InputError",
    "Market",
    "Result",
    "Run",
    "Sweep",
    "backtest",
    "formula",
    "generate",
    "live",
    "load",
    "pbo",
    "read",
    "spa",
    "statarb",
    "sweep",
]

# Each is imported at its first use, so that `indaba.live` needs neither pandas nor the engine.
_HOMES = {
    "_analysis": ["Analysis"],
    "_core": ["__version__"],
    "_prices": ["Market", "formula", "generate", "read"],
    "_result": ["Result"],
    "_run": ["Run", "backtest", "load"],
    "_statistics": ["pbo", "spa", "statarb"],
    "_sweep": ["Sweep", "sweep"],
}

if TYPE_CHECKING:
    from . import live
    from ._analysis import Analysis
    from ._core import __version__ as __version__  # noqa: F401
    from ._prices import Market, formula, generate, read
    from ._result import Result
    from ._run import Run, backtest, load
    from ._statistics import pbo, spa, statarb
    from ._sweep import Sweep, sweep
else:

    def __getattr__(name: str) -> object:
        if name == "live":
            return importlib.import_module(".live", __name__)
        for home, names in _HOMES.items():
            if name in names:
                return getattr(importlib.import_module(f".{home}", __name__), name)
        raise AttributeError(f"module 'indaba' has no attribute {name!r}")

    def __dir__() -> list[str]:
        return [*__all__, "__version__"]
