#!/usr/bin/python3
"""Times 20 formulas on 500 stocks: Indaba a day at a time, against pandas on whole tables. Both use one thread.

pandas gets its compiled routines throughout, with no `apply`, and its shared parts are computed once too.
"""
import statistics
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import numpy as np
import pandas as pd

BENCH = Path(__file__).resolve().parents[3] / "build/bench/formula_batch_bench"
DAYS, STOCKS = 1250, 500


def random_bars():
    """By day, stock and field."""
    random = np.random.default_rng(1)
    noise = random.normal(0, 0.01, (5, DAYS, STOCKS))
    close = random.uniform(10, 500, STOCKS) * np.exp(np.cumsum(2 * noise[0], axis=0))
    opening = close * np.exp(noise[1])
    high = np.maximum(opening, close) * np.exp(abs(noise[2]))
    low = np.minimum(opening, close) * np.exp(-abs(noise[3]))
    return np.stack([opening, high, low, close, 1e6 * np.exp(50 * noise[4])], axis=-1)


def rank(x):
    return x.rank(axis=1, pct=True)


def zscore(x):
    demeaned = x.sub(x.mean(axis=1), axis=0)
    return demeaned.div(np.sqrt((demeaned**2).mean(axis=1)), axis=0)


def ema(x, d):
    seeded = x.copy()
    seeded.iloc[:d] = x.iloc[:d].rolling(d).mean()
    return seeded.ewm(span=d, adjust=False).mean()


def covariance(x, y, d):
    """Several times quicker than rolling().cov(), which goes column by column."""
    return ((x * y).rolling(d).mean() - x.rolling(d).mean() * y.rolling(d).mean()) * (d / (d - 1))


def correlation(x, y, d):
    return covariance(x, y, d) / (x.rolling(d).std() * y.rolling(d).std())


def windows(x, d, reduce):
    result = np.full(x.shape, np.nan)
    result[d - 1:] = reduce(np.lib.stride_tricks.sliding_window_view(x.to_numpy(), d, axis=0))
    return pd.DataFrame(result)


def truth(condition, *operands):
    return condition.astype(float).where(sum(operands).notna())


def with_pandas(o, h, lo, c, v):
    r = c / c.shift(1) - 1
    adv20 = (c * v).rolling(20).mean()
    sma20, sma50 = c.rolling(20).mean(), c.rolling(50).mean()
    risk = r.rolling(20).std()
    top, bottom = h.rolling(20).max(), lo.rolling(20).min()
    lead = sma20 - sma50
    change = c.diff(1)
    body = (c - o) / o
    log_volume = np.log(v)
    return {
        "delay(close, 21) / delay(close, 252) - 1": c.shift(21) / c.shift(252) - 1,
        "-rank(delta(close, 5) / close)": -rank(c.diff(5) / c),
        "close > delay(ts_max(high, 20), 1)": truth(c > top.shift(1), top.shift(1)),
        "(close - ts_min(low, 20)) / (ts_max(high, 20) - ts_min(low, 20))": (c - bottom) / (top - bottom),
        "-stddev(returns, 60)": -r.rolling(60).std(),
        "zscore(close * volume / adv20)": zscore(c * v / adv20),
        "-(open / delay(close, 1) - 1) / stddev(returns, 20)": -(o / c.shift(1) - 1) / risk,
        "crosses_above(sma(close, 20), sma(close, 50))": truth((lead.shift(1) <= 0) & (lead > 0), lead.shift(1)),
        "ema(close, 12) - ema(close, 26)": ema(c, 12) - ema(c, 26),
        "(close - sma(close, 20)) / stddev(close, 20)": (c - sma20) / c.rolling(20).std(),
        "sum(max(delta(close, 1), 0), 14) / sum(abs(delta(close, 1)), 14)":
            change.clip(lower=0).rolling(14).sum() / change.abs().rolling(14).sum(),
        "-correlation(open, volume, 10)": -correlation(o, v, 10),
        "-correlation(rank(delta(log(volume), 2)), rank((close - open) / open), 6)":
            -correlation(rank(log_volume.diff(2)), rank(body), 6),
        "covariance(returns, log(volume), 30)": covariance(r, log_volume, 30),
        "ts_rank(volume, 10)": v.rolling(10).rank(pct=True),
        "ts_argmax(close, 10)": windows(c, 10, lambda w: w.argmax(axis=-1) + 1),
        "decay_linear((close - open) / open, 10)": windows(body, 10, lambda w: w @ (np.arange(1, 11) / 55)),
        "scale(sign(returns) * sqrt(high - low))":
            (signed := np.sign(r) * np.sqrt(h - lo)).div(signed.abs().sum(axis=1), axis=0),
        "returns < 0 ? stddev(returns, 20) : (high - low) / close": risk.where(r < 0, (h - lo) / c).where(r.notna()),
        "product(1 + returns, 5) - 1": windows(1 + r, 5, lambda w: w.prod(axis=-1)) - 1,
    }


def main(bench):
    bars = random_bars()
    tables = [pd.DataFrame(bars[..., field].copy()) for field in range(5)]
    times = []
    for _ in range(5):
        start = time.perf_counter()
        theirs = with_pandas(*tables)
        times.append(time.perf_counter() - start)
    with tempfile.TemporaryDirectory() as folder:
        bars.tofile(Path(folder) / "bars")
        printed = subprocess.check_output([bench, folder, str(STOCKS), *theirs], text=True)
        ours = np.fromfile(Path(folder) / "values").reshape(DAYS, len(theirs), STOCKS)

    # pandas knows no ties within rounding, so a few values in a million may differ.
    for index, (text, expected) in enumerate(theirs.items()):
        agreeing = np.isclose(ours[:, index], expected, rtol=1e-6, atol=1e-9, equal_nan=True).mean()
        if agreeing < 0.9999:
            sys.exit(f"only {agreeing:.4%} of the values of {text} agree")
    baseline = statistics.median(times)
    print(f"{len(theirs)} formulas, {STOCKS} stocks, {DAYS} days; pandas {pd.__version__}: {baseline:.3f} s")
    for name, seconds in map(str.split, printed.splitlines()):
        print(f"{name:>8}: {float(seconds):.3f} s = {float(seconds) / baseline:.3f} of pandas")


if __name__ == "__main__":
    main(sys.argv[1] if len(sys.argv) > 1 else BENCH)
