"""A run from Python is the program's run."""

import json
import os
import shutil
import signal
import subprocess
import sys
import threading
import time
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pandas as pd
import pytest

import indaba

FRAMES = ["pnl", "controls", "experts", "fills", "account", "members"]


def assert_same_files(ours, theirs):
    assert sorted(os.listdir(ours)) == sorted(os.listdir(theirs))
    for name in FRAMES:
        assert (ours / f"{name}.csv").read_bytes() == (theirs / f"{name}.csv").read_bytes(), name


def assert_same_frames(run, other):
    for name in [*FRAMES, "repairs", "warnings"]:
        pd.testing.assert_frame_equal(getattr(run, name), getattr(other, name), check_exact=True, obj=name)


@pytest.mark.parametrize("case", ["thin_5min", "cost_aware_5min", "reranked", "together"])
def test_a_case_gives_the_programs_frames_and_bytes(root, program, tmp_path, case):
    config = root / "tests/data" / case / "case.toml"
    program("replay", "--config", config, "--out", tmp_path / "theirs")
    run = indaba.backtest(config=config)
    assert_same_files(run.save(tmp_path / "ours"), tmp_path / "theirs")
    assert (tmp_path / "ours/run.json").read_text() == (tmp_path / "theirs/run.json").read_text()
    assert_same_frames(run, indaba.load(tmp_path / "theirs"))
    assert np.allclose(run.pnl.gross, pd.read_csv(config.parent / "expected/pnl.csv").gross, rtol=0, atol=1e-8)


def test_frames_give_the_bytes_that_their_files_do(daily, program, tmp_path):
    day = daily.date.unique()
    daily.loc[(daily.symbol == "FIN01") & (daily.date >= day[30]), ["open", "high", "low", "close"]] /= 2
    frames = {
        "data.daily": daily,
        "data.actions": pd.DataFrame({"date": [day[30]], "symbol": ["FIN01"], "split": [2]}),
        "data.signals": daily[["date", "symbol"]].assign(news=np.random.default_rng(1).normal(size=len(daily))),
        "universe.members": pd.DataFrame({"symbol": daily.symbol[:5], "from": None, "to": [None] * 4 + [day[50]]}),
        "riskfree.file": pd.DataFrame({"date": day, "level": 100 + 0.02 * np.arange(len(day))}),
    }
    words = ["--set", "rules.told.score=news * rank(volume)"]
    for key, frame in frames.items():
        frame.to_csv(tmp_path / f"{key}.csv", index=False)
        words += ["--set", f"{key}={tmp_path / key}.csv"]
    program("replay", "--out", tmp_path / "theirs", *words)

    run = indaba.backtest(
        frames.pop("data.daily"),
        actions=frames.pop("data.actions"),
        signals=frames.pop("data.signals").set_index(["date", "symbol"]),
        rules={"told": "news * rank(volume)"},
        settings=frames,
    )
    assert_same_files(run.save(tmp_path / "ours"), tmp_path / "theirs")
    assert run.members.change.tolist() == ["in"] * 5 + ["out"]
    assert run.experts.set_index("rule").wealth["told"] != 1
    assert "report.html" in program("analyze", tmp_path / "ours", "--simulations", 100)


def test_times_are_the_exchanges_across_a_clock_change():
    settings = {"market.calendar": "XNYS", "data.from": pd.Timestamp("2024-03-07")}
    run = indaba.backtest(bars=indaba.generate(days=4, stocks=3, settings=settings).bars, settings=settings)
    for frame in run.pnl, run.controls, run.fills, run.account, run.members, run.repairs:
        assert str(frame.index.tz) == "America/New_York"
    closes = run.pnl.index[run.pnl.step == "daily"]
    assert closes.strftime("%d %H:%M%z").tolist() == [
        "07 16:00-0500",
        "08 16:00-0500",
        "11 16:00-0400",
        "12 16:00-0400",
    ]


def test_settings_take_pythons_values(daily):
    run = indaba.backtest(
        daily,
        settings={
            "experts": {"short": np.array([3, 5]), "long": range(6, 8), "shrinkage": np.float32(0.25)},
            "experts.rules": ("rsi", "macd"),
            "data.to": np.datetime64("2024-03-01"),
            "clusters.mine": {"FIN01", "FIN02"},
            "data.strict": np.bool_(True),
            "policy.cost_bp": None,
            "data.actions": "",
        },
    )
    experts = run.settings["experts"]
    assert (experts["short"], experts["long"], experts["shrinkage"]) == ([3, 5], [6, 7], 0.25)
    assert set(run.experts.cluster) == {"all", "mine"}
    assert str(run.pnl.index[-1].date()) == "2024-03-01"


@pytest.mark.parametrize(
    "arguments, message",
    [
        ({"settings": {"policy.knid": "paper"}}, "policy.kind"),
        ({"settings": {"policy.prior": -1}}, "policy.prior"),
        ({"settings": {"policy.prior": float("nan")}}, "policy.prior"),
        ({"settings": {"universe.size": 10**30}}, "universe.size"),
        ({"settings": {"universe.size": object()}}, "universe.size"),
        ({"settings": {"market.calendar": "\udc80"}}, "market.calendar"),
        ({"settings": {3: 4}}, "not a key"),
        ({"settings": ["policy.kind=paper"]}, "dict"),
        ({"rules": {"fade": "-delta(clsoe, n)"}}, r"(?s)rules.fade.score.*close.*\n.*\^"),
        ({"rules": {"fade": "delay(close, -1)"}}, "future"),
        ({"rules": "close"}, "dict"),
        ({"config": "/no/such.toml"}, "such.toml"),
        ({"daily": None}, "no data"),
    ],
)
def test_a_bad_argument_is_an_input_error_that_names_it(daily, arguments, message):
    with pytest.raises(indaba.InputError, match=message):
        indaba.backtest(**{"daily": daily} | arguments)


def test_a_doubt_about_the_run_is_a_warning(daily):
    with pytest.warns(indaba.DataWarning, match="made no fill"):
        run = indaba.backtest(daily, settings={"account.capital": 1})
    assert run.fills.empty


def test_a_loaded_run_can_be_saved_elsewhere_and_a_damaged_one_is_refused(daily, tmp_path):
    first = indaba.backtest(daily).save(tmp_path / "first")
    loaded = indaba.load(first)
    assert_same_files(loaded.save(tmp_path / "second"), loaded.save(first))
    (first / "fills.csv").write_text("time,symbol,quantity,price,fees\nsoon,A,many,1,0\n")
    with pytest.raises(indaba.InputError, match="fills.csv"):
        indaba.load(first)
    shutil.rmtree(first)
    for call in lambda: indaba.load(first), lambda: loaded.save(tmp_path / "second"):
        with pytest.raises(indaba.InputError, match="first"):
            call()
    assert_same_frames(indaba.load(tmp_path / "second"), loaded)


def test_a_folder_of_the_first_release_loads(root):
    folder = root / "tests/data/release/run"
    run = indaba.load(folder)
    assert run.account.equity.iloc[-1] == float((folder / "account.csv").read_text().splitlines()[-1].split(",")[2])
    assert len(run.analyze(simulations=100).daily_returns) == (run.pnl.step == "daily").sum()


def test_the_analysis_is_the_programs(daily, program, tmp_path):
    run = indaba.backtest(daily, settings={"riskfree.annual_percent": 5})
    folder = run.save(tmp_path / "backtest")
    printed = program("analyze", folder, "--simulations", 200, "--seed", 3, "--level", 0.1)
    for each in run, indaba.load(folder):
        analysis = each.analyze(simulations=200, seed=3, level=0.1)
        assert dict(analysis) == json.loads((folder / "analysis.json").read_text())
        assert printed.startswith(str(analysis))
        assert analysis.save(tmp_path / "again").read_text() == (folder / "report.html").read_text()
    assert analysis._repr_html_().count("<") == 2

    equity = run.account.equity
    assert np.allclose(analysis.daily_returns, equity.pct_change().fillna(0), rtol=0, atol=1e-9)
    assert analysis.daily_returns.index.tolist() == equity.index.tz_localize(None).normalize().tolist()


def test_threads_get_the_same_run(daily):
    with ThreadPoolExecutor(4) as pool:
        runs = list(pool.map(lambda _: indaba.backtest(daily), range(4)))
    for run in runs[1:]:
        assert_same_frames(run, runs[0])


def test_a_backtest_and_its_analysis_need_no_folder(market, tmp_path):
    """With no bytes allowed in any file, a temporary one would fail."""
    script = (
        "import resource, sys, indaba, pandas\n"
        "resource.setrlimit(resource.RLIMIT_FSIZE, (0, 0))\n"
        "run = indaba.backtest(pandas.read_csv(sys.argv[1]))\n"
        "run.analyze(simulations=100), run.fills\n"
    )
    subprocess.run(
        [sys.executable, "-B", "-c", script, market / "daily.csv"], check=True, capture_output=True, cwd=tmp_path
    )


LONG_CALLS = {
    "backtest": lambda bars: indaba.backtest(
        bars=bars, settings={"experts.short": range(2, 400), "experts.long": range(3, 400)}, progress=True
    ),
    "sweep": lambda bars: indaba.sweep(bars=bars, vary={"experts.shrinkage": np.linspace(0, 1, 5000)}, progress=True),
    "statarb": lambda bars: indaba.statarb(
        np.random.default_rng(1).normal(size=9000), simulations=10**6, progress=True
    ),
}


@pytest.mark.parametrize("call", LONG_CALLS)
def test_a_long_call_shows_progress_lets_other_threads_run_and_stops_at_ctrl_c(market, monkeypatch, call):
    """Each would take minutes. The signal is sent by a thread, which needs the GIL, once a bar has been drawn."""
    drawn = threading.Event()
    monkeypatch.setattr(sys.stderr, "write", lambda text: "%" in text and drawn.set())
    interrupter = threading.Thread(target=lambda: drawn.wait(60) and signal.raise_signal(signal.SIGINT))
    interrupter.start()
    start = time.monotonic()
    with pytest.raises(KeyboardInterrupt):
        LONG_CALLS[call](market / "bars.csv")
    interrupter.join()
    for thread in threading.enumerate():
        if thread.name.startswith("indaba"):
            thread.join(60)
    assert time.monotonic() - start < 60
