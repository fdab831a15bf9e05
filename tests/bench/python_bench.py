"""Times a backtest from a frame against `indaba replay` on the file, and two threads against one."""

import os
import statistics
import subprocess
import tempfile
import time
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import pandas as pd

import indaba

ROOT = Path(__file__).resolve().parents[2]
INDABA = Path(os.environ.get("INDABA_BIN_DIR", ROOT / "build/bin")) / "indaba"
REAL_DATA = Path(os.environ.get("INDABA_MARKET_DATA", os.devnull))
REPEATS = 15


def seconds(work):
    start = time.perf_counter()
    work()
    return time.perf_counter() - start


def compare(label, first, second):
    """They take turns, so that a noisy host slows both."""
    times = [(seconds(first), seconds(second)) for _ in range(REPEATS)]
    for name, pick in ("best", min), ("median", statistics.median):
        one, other = (pick(column) for column in zip(*times))
        print(f"{label}, {name}: {one:.3f} s / {other:.3f} s = {one / other:.2f}")


def main(work):
    case, file = REAL_DATA / "conformance/us_5min/case.toml", REAL_DATA / "data/us_5min.csv"
    if not file.exists():
        print("the real market data is absent, so a synthetic market of its size stands in")
        subprocess.run([INDABA, "generate", "--out", work, "--days", "105"], check=True, capture_output=True)
        case, file = work / "case.toml", work / "bars.csv"
    bars = pd.read_csv(file)
    zone = indaba.backtest(config=case).pnl.index.tz
    bars["time"] = pd.to_datetime(bars.time, utc=True).dt.tz_convert(zone)

    def backtest(_=None):
        return indaba.backtest(bars=bars, config=case, progress=False)

    def with_frames():
        run = backtest()
        return run.pnl, run.controls, run.experts, run.fills, run.account, run.members, run.repairs

    folders = (work / f"run{number}" for number in range(2 * REPEATS))

    def replay():
        subprocess.run([INDABA, "replay", "--config", case, "--out", next(folders)], check=True, capture_output=True)

    compare("a backtest from a frame against indaba replay", backtest, replay)
    compare("the same, with all of its frames made", with_frames, replay)
    with ThreadPoolExecutor(2) as pool:
        compare(
            "two backtests in turn against two threads",
            lambda: [backtest(), backtest()],
            lambda: list(pool.map(backtest, range(2))),
        )


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        main(Path(scratch))
