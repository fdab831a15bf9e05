"""Every shape of frame means what the same prices mean in a file."""

import warnings

import numpy as np
import pandas as pd
import pytest

import indaba

pytestmark = pytest.mark.filterwarnings("error::indaba.DataWarning")

FIELDS = ["open", "high", "low", "close", "volume"]


def as_yfinance(frame):
    wide = frame.assign(symbol=frame.symbol + ".JO").set_index([frame.columns[0], "symbol"]).unstack()
    return wide.rename(columns=str.title, level=0).rename_axis(columns=["Price", "Ticker"])


SHAPES = {
    "long": lambda frame: frame,
    "text": lambda frame: frame.astype(str),
    "dates as objects": lambda frame: frame.assign(date=frame.date.dt.date),
    "periods": lambda frame: frame.assign(date=frame.date.dt.to_period("D")),
    "nullable": lambda frame: frame.convert_dtypes(),
    "categories": lambda frame: frame.astype({"symbol": "category"}),
    "shuffled": lambda frame: frame.sample(frac=1, random_state=1),
    "newest first": lambda frame: frame[::-1],
    "indexed by date": lambda frame: frame.set_index("date"),
    "indexed by both": lambda frame: frame.set_index(["date", "symbol"]),
    "indexed by both, unnamed": lambda frame: frame.set_index(["symbol", "date"]).sort_index().rename_axis([None] * 2),
    "index kept as a column": lambda frame: frame.set_index("date", drop=False),
    "zoned midnights": lambda frame: frame.assign(date=frame.date.dt.tz_localize("Africa/Johannesburg")),
    "yfinance": as_yfinance,
    "yfinance by ticker": lambda frame: as_yfinance(frame).swaplevel(axis=1).sort_index(axis=1),
    "yfinance, unnamed": lambda frame: as_yfinance(frame).rename_axis(index=None, columns=[None, None]),
    "yfinance, index reset": lambda frame: as_yfinance(frame).reset_index(),
}


@pytest.mark.parametrize("shape", SHAPES)
def test_a_daily_frame_is_read_whole(daily, shape):
    given = SHAPES[shape](daily)
    untouched = given.copy()
    pd.testing.assert_frame_equal(indaba.read(given), daily.set_index(["date", "symbol"]).astype(float))
    pd.testing.assert_frame_equal(given, untouched)


TIMES = {
    "zoned": lambda times: times,
    "in another zone": lambda times: times.dt.tz_convert("America/New_York"),
    "naive": lambda times: times.dt.tz_localize(None),
    "naive UTC": lambda times: times.dt.tz_convert(None),
    "bars' starts": lambda times: times - pd.Timedelta(minutes=5),
    "nanoseconds": lambda times: times.map(lambda time: time.value),
}


@pytest.mark.parametrize("wide", [False, True])
@pytest.mark.parametrize("times", TIMES)
def test_intraday_times_become_the_zoned_ends_of_the_bars(bars, times, wide):
    given = bars.assign(time=TIMES[times](bars.time))
    read = indaba.read(as_yfinance(given) if wide else given)
    pd.testing.assert_frame_equal(read, bars.set_index(["time", "symbol"]).astype(float))


def test_closes_alone_may_be_of_stocks_that_are_named_like_fields(daily):
    closes = daily.pivot(index="date", columns="symbol", values="close").astype(float)
    closes.columns = pd.Index(["C", "LOW", "NA", "OPEN", "V"], name="symbol")
    closes.iloc[:10, 1] = np.nan
    for given in closes, closes.reset_index(), closes.stack():
        pd.testing.assert_frame_equal(indaba.read(given).close.unstack(), closes)


def test_one_stock_needs_no_symbol(daily):
    one = daily[daily.symbol == "FIN01"].set_index("date")
    assert indaba.read(one[FIELDS]).high.xs("STOCK", level="symbol").tolist() == one.high.tolist()
    assert indaba.read(one.close.rename("NPN")).close.xs("NPN", level="symbol").tolist() == one.close.tolist()


def test_every_price_keeps_its_last_bit(daily):
    noise = np.random.default_rng(1).uniform(0.99, 1.01, len(daily))
    for scale in 1e-9, 1e-4, 0.01, 1, 1e7:
        for closes in daily.close * scale, daily.close * scale * noise, (daily.close * scale * noise).round(4) + 1e-4:
            given = daily[["date", "symbol"]].assign(close=closes)
            with warnings.catch_warnings():
                warnings.simplefilter("ignore")
                assert indaba.read(given).close.tolist() == closes.tolist()


@pytest.mark.parametrize("bad", [-5.0, np.inf, "dear"])
def test_a_bad_price_is_named_by_its_row(daily, bad):
    given = daily.astype({"close": type(bad)})
    given.loc[17, "close"] = bad
    with pytest.raises(indaba.InputError, match=r"^daily, row 17: "):
        indaba.backtest(given)
    shuffled = given.sample(frac=1, random_state=1)
    with pytest.raises(ValueError, match=rf"^daily, row {shuffled.index.get_loc(17)} \(index 17\): "):
        indaba.backtest(shuffled)
    with pytest.raises(indaba.InputError, match=r"^daily, row 3 \(index 2024-01-11\): "):
        indaba.backtest(as_yfinance(given))


def test_the_message_is_the_programs(daily, program, tmp_path):
    daily.loc[17, "close"] = -5
    daily.to_csv(tmp_path / "bad.csv", index=False)
    said = program("replay", "--daily", tmp_path / "bad.csv", "--out", tmp_path / "run", status=2)
    with pytest.raises(indaba.InputError) as raised:
        indaba.backtest(daily)
    assert str(raised.value).removeprefix("daily, row 17: ") == said.partition("bad.csv:19: ")[2].strip()


def test_a_repair_is_a_warning_at_the_callers_line_and_a_row_of_repairs(daily):
    daily.loc[17, "high"] = daily.low[17] - 1
    with pytest.warns(indaba.DataWarning, match="repaired") as caught:
        run = indaba.backtest(daily)
    assert caught[0].filename == __file__
    assert run.repairs[["symbol", "place"]].values.tolist() == [[daily.symbol[17], "daily, row 17"]]
    assert run.repairs.index[0].date() == daily.date[17].date()
    with pytest.raises(indaba.InputError, match="^daily, row 17: "):
        indaba.backtest(daily, settings={"data.strict": True})


UNUSABLE = {
    "no rows": lambda frame: frame[:0],
    "no columns": lambda frame: frame[[]],
    "no times": lambda frame: frame.drop(columns="date"),
    "no close": lambda frame: frame.drop(columns="close"),
    "no close of one stock": lambda frame: frame[::5].set_index("date")[["open", "high", "low"]],
    "a missing time": lambda frame: frame.assign(date=frame.date.where(frame.index != 30)),
    "a missing symbol": lambda frame: frame.assign(symbol=frame.symbol.where(frame.index != 30)),
    "only NaN": lambda frame: as_yfinance(frame) * np.nan,
    "lists": lambda frame: frame.assign(close=[[1]] * len(frame)),
    "complex numbers": lambda frame: frame.assign(close=frame.close + 1j),
    "a stock twice": lambda frame: pd.concat([as_yfinance(frame)] * 2, axis=1),
    "three levels": lambda frame: pd.concat({"a": as_yfinance(frame)}, axis=1),
    "two prices at once": lambda frame: pd.concat([frame, frame[30:31].assign(close=1, low=1)]),
    "an array": lambda frame: frame.to_numpy(),
    "a number": lambda frame: 3,
    "a null character": lambda frame: "a\0b",
    "no file": lambda frame: "/no/such/file.csv",
}


@pytest.mark.parametrize("fault", UNUSABLE)
def test_what_cannot_be_read_is_an_input_error(daily, fault):
    with pytest.raises(indaba.InputError, match="daily|file.csv|two columns"):
        indaba.backtest(daily=UNUSABLE[fault](daily))
