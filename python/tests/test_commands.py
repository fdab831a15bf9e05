"""The other functions give what their commands give."""

import io
import json

import numpy as np
import pandas as pd
import pytest

import indaba


def test_read_is_import(market, program, tmp_path):
    for symbol, rows in pd.read_csv(market / "daily.csv").groupby("symbol"):
        rows.drop(columns="symbol")[::-1].to_csv(tmp_path / f"{symbol}.JO.csv", sep=";", index=False)
    read = indaba.read(tmp_path)
    printed = pd.read_csv(io.StringIO(program("import", tmp_path)), parse_dates=["date"], index_col=[0, 1])
    pd.testing.assert_frame_equal(read, printed.astype(float))
    assert any("files' names" in line for line in read.attrs["inferred"])


def test_what_is_read_keeps_its_splits_and_dividends(daily, tmp_path):
    day = daily.date.unique()
    one = daily.symbol == "FIN01"
    daily.loc[one & (daily.date >= day[30]), ["open", "high", "low", "close"]] /= 4
    daily["split"] = np.where(one & (daily.date == day[30]), 4, 1)
    daily["dividend"] = np.where(one & (daily.date == day[40]), 2, 0)
    daily.to_csv(tmp_path / "raw.csv", index=False)
    read = indaba.read(tmp_path / "raw.csv")
    pd.testing.assert_frame_equal(read, daily.set_index(["date", "symbol"]).astype(float))
    pd.testing.assert_frame_equal(indaba.backtest(read).account, indaba.backtest(tmp_path / "raw.csv").account)


def test_generate_makes_the_programs_market(program, tmp_path):
    program("generate", "--out", tmp_path, "--days", 5, "--stocks", 4, "--seed", 7, "--reversion", 0.2)
    market = indaba.generate(days=5, stocks=4, seed=7, reversion=0.2)
    pd.testing.assert_frame_equal(market.daily, indaba.read(tmp_path / "daily.csv"))
    pd.testing.assert_frame_equal(market.bars, indaba.read(tmp_path / "bars.csv"))
    assert market.clusters == indaba.backtest(config=tmp_path / "case.toml").settings["clusters"]


@pytest.mark.parametrize("arguments", [{"days": 0}, {"stocks": 10**6}, {"seed": -1}, {"reversion": 7}, {"days": 1.5}])
def test_generate_refuses_by_name(arguments):
    with pytest.raises(indaba.InputError, match=next(iter(arguments))):
        indaba.generate(**arguments)


def test_a_formula_agrees_with_pandas(daily, bars):
    closes = daily.pivot(index="date", columns="symbol", values="close").astype(float)
    pd.testing.assert_frame_equal(indaba.formula("sma(close, n)", daily, n=5), closes.rolling(5).mean())

    volumes = indaba.formula("volume", bars=bars)
    assert len(volumes) == 3 * 88
    traded = bars.pivot(index="time", columns="symbol", values="volume")
    pd.testing.assert_frame_equal(volumes, traded.reindex(volumes.index).fillna(0).astype(float))


def test_a_formula_needs_its_lookback(daily):
    with pytest.raises(indaba.InputError, match="`n` has no value"):
        indaba.formula("sma(close, n)", daily)


def test_a_sweep_is_the_programs(daily, market, program, tmp_path):
    axes = ["--vary", "experts.short=[4],[10,16]", "--vary", "policy.kind=paper,cost_aware"]
    program("sweep", "--set", f"data.daily={market / 'daily.csv'}", "--out", tmp_path / "theirs", *axes)
    vary = {"experts.short": [[4], [10, 16]], "policy.kind": ["paper", "cost_aware"]}
    theirs = json.loads((tmp_path / "theirs/sweep.json").read_text())
    for out in None, tmp_path / "ours":
        ranked = indaba.sweep(daily, vary=vary, out=out)
        assert ranked.table.trial.tolist() == [row["trial"] for row in theirs["ranking"]]
        assert json.dumps(dict(ranked)).replace(" ", "") == json.dumps(theirs).replace(" ", "")
    assert (tmp_path / "ours/sweep.html").read_text() == ranked.html
    saved = ranked.save(tmp_path / "saved").parent
    for name in "sweep.csv", "sweep.json", "sweep.html":
        assert (saved / name).read_text() == (tmp_path / "ours" / name).read_text()

    # Stored trials are of the frame's content, and not of its name.
    assert not indaba.sweep(daily[50:], vary=vary, out=tmp_path / "ours").table.equals(ranked.table)


@pytest.mark.parametrize("vary", [None, {"policy.kind": "paper"}, {"policy.kind": []}, {"no.such": [1, 2]}])
def test_a_bad_grid_is_refused(daily, vary):
    with pytest.raises(indaba.InputError):
        indaba.sweep(daily, vary=vary)


def test_messages_name_arguments_and_not_flags(daily, bars):
    vary = {"policy.kind": ["paper", "cost_aware"]}
    for call, words in [
        (lambda: indaba.backtest(), "give bars= or daily="),
        (lambda: indaba.backtest(bars), "give it as bars="),
        (lambda: indaba.sweep(daily), "give vary="),
        (lambda: indaba.sweep(daily, vary=vary, rank_by="sharpe"), "^rank_by= must be"),
    ]:
        with pytest.raises(indaba.InputError, match=words):
            call()


@pytest.mark.filterwarnings("ignore::indaba.DataWarning")
def test_weeks_that_pandas_dated_cannot_be_traded_on_later_signals():
    closes = indaba.generate(days=400, stocks=5).daily.close.unstack()
    weeks, signals = closes.resample("W").last(), closes.pct_change(4).stack().rename("past")
    assert "stamped at their start" in " ".join(indaba.backtest(weeks).inferred)
    with pytest.raises(indaba.InputError, match="set data.stamp"):
        indaba.backtest(weeks, signals=signals, rules={"s": "past"})
    run = indaba.backtest(weeks, signals=signals, rules={"s": "past"}, settings={"data.stamp": "end"})
    assert run.pnl.index[0].date() == pd.Timestamp("2024-01-12").date()


def test_the_statistics_are_the_programs(root, program):
    file = root / "tests/stats/data/arbitrage.csv"
    result = indaba.statarb(pd.read_csv(file, float_precision="round_trip").iloc[:, -1], model="UM", simulations=200)
    assert dict(result) == json.loads(program("statarb", file, "--model", "um", "--simulations", 200, "--json"))

    file = root / "tests/stats/data/trials_one_edge.csv"
    trials = pd.read_csv(file, float_precision="round_trip")
    assert dict(indaba.pbo(trials, blocks=8)) == json.loads(program("pbo", file, "--blocks", 8, "--json"))
    assert dict(indaba.spa(trials, seed=2)) == json.loads(program("spa", file, "--seed", 2, "--json"))
    assert str(indaba.spa(trials)) == program("spa", file).rstrip()


def test_figures_are_taken_oldest_first_and_without_row_numbers_or_text():
    trials = pd.DataFrame(np.random.default_rng(1).normal(size=(100, 3)), pd.bdate_range("2020-01-01", periods=100))
    cluttered = trials.assign(note="x")
    cluttered.insert(0, "row", range(100))
    with pytest.warns(indaba.DataWarning, match="not taken as trials: row, note"):
        assert indaba.spa(cluttered[::-1]) == indaba.spa(trials.to_numpy())


@pytest.mark.filterwarnings("ignore:not taken as trials")
def test_figures_follow_their_dates_however_those_are_held():
    trials = pd.DataFrame(np.random.default_rng(1).normal(size=(100, 3)), pd.bdate_range("2020-01-01", periods=100))
    shuffled = trials.sample(frac=1, random_state=1)
    trades = trials.reset_index(drop=True).assign(entry=shuffled.index, exit=trials.index)
    weeks = trials.set_axis(pd.period_range("2020-01-01", periods=100, freq="W").astype(str))
    two_levels = trials.assign(book="daily").set_index("book", append=True)[::-1]
    for frame in shuffled, trials[::-1].reset_index(), trades, weeks, two_levels:
        assert indaba.spa(frame) == indaba.spa(trials)
    with pytest.raises(indaba.InputError, match="out of order; sort its rows"):
        indaba.spa(shuffled.reset_index())
    with pytest.raises(indaba.InputError, match="row 100: 'mean' is not a date"):
        indaba.spa(pd.concat([trials, trials.agg(["mean"])]))
    with pytest.raises(indaba.InputError, match="give each series a column"):
        indaba.spa(pd.concat([trials, trials]))


def test_figures_that_mean_nothing_are_refused_or_warned_of():
    profits = pd.Series(np.random.default_rng(1).normal(size=100))
    with pytest.warns(indaba.DataWarning, match="levels"):
        indaba.statarb(profits.cumsum(), simulations=100)
    with pytest.raises(indaba.InputError, match="profits, row 7, column 0: nan"):
        indaba.statarb(profits.where(profits.index != 7))
    with pytest.raises(indaba.InputError, match="model must be"):
        indaba.statarb(profits, model="best")
    for test in indaba.statarb, indaba.pbo, indaba.spa:
        with pytest.raises(indaba.InputError, match="not testable"):
            test(profits[:3])
        for nothing in [], "profits.csv", None, np.zeros((2, 2, 2)):
            with pytest.raises(indaba.InputError):
                test(nothing)
