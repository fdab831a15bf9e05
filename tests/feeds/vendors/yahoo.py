"""Yahoo's chart endpoint: 15 minutes late, with null slots, an unfinished tail and restated prices."""

import math
import struct

from exchange import FIELDS, Bar

DELAY = 900


def single(price):
    return struct.unpack("f", struct.pack("f", price))[0]


def so_far(bar, seen):
    """A bar that is still forming has other prices than it ends with."""
    return bar if bar.end <= seen else bar._replace(high=bar.high + 9, close=bar.high + 9, volume=1)


def last_trade(exchange, symbol, seen):
    times = [min(bar.end, seen) - 1 for bar in exchange.bars[symbol] if bar.start < seen]
    return max(times + [day.end for day in exchange.days[symbol] if day.end <= seen], default=0)


def intraday_rows(exchange, symbol, start, seen):
    traded = {bar.start: so_far(bar, seen) for bar in exchange.bars[symbol] if start <= bar.start < seen}
    slots = [t for opens, closes in exchange.sessions for t in range(max(opens, start), min(closes, seen), 300)]
    rows = [traded.get(slot, Bar(slot, *[None] * 6)) for slot in slots]
    if traded:
        rows.append(Bar(last_trade(exchange, symbol, seen), None, *[traded[max(traded)].close + 5] * 4, 0))
    return rows


def answer(exchange, path, query, _headers, now):
    symbol = path.removeprefix("/v8/finance/chart/").removesuffix(".JO")
    if symbol not in exchange.symbols or not path.endswith(".JO"):
        return 404, {"chart": {"result": None, "error": {"code": "Not Found", "description": "No data found"}}}
    start, seen = int(query["period1"]), now - DELAY
    if query["interval"] == "1d":
        rows = [so_far(day, seen) for day in exchange.days[symbol] if start <= day.start < seen]
    elif start < now - 60 * 86400:
        return 422, {"chart": {"result": None, "error": {"code": "Unprocessable Entity"}}}
    else:
        rows = intraday_rows(exchange, symbol, start, seen)

    actions = {exchange.opens[a.date]: a for a in exchange.actions[symbol] if start <= exchange.opens[a.date] <= now}

    options = exchange.options

    def restated(row, name):
        date = exchange.date_of(row.start)
        ratio = math.prod(action.split for at, action in actions.items() if at > row.start)
        if options.unrestated[0] <= date <= options.unrestated[1]:
            ratio = 1
        value = getattr(row, name)
        if date == options.zeros_on and name != "close" and query["interval"] == "1d":
            return 0
        if value is None or name == "volume":
            return value and value * ratio
        return single(value / ratio / (100 if date <= options.rand_until else 1))

    def dividend(at, action):
        amount, currency = exchange.dividend_of(action)
        return {"date": at, "amount": amount, **currency}

    splits = {at: {"date": at, "numerator": a.split, "denominator": 1} for at, a in actions.items() if a.split != 1}
    result = {
        "meta": {
            "currency": "ZAc",
            "dataGranularity": query["interval"],
            "regularMarketTime": last_trade(exchange, symbol, seen),
        },
        "events": {"splits": splits, "dividends": {at: dividend(at, a) for at, a in actions.items() if a.dividend}},
        "indicators": {"quote": [{name: [restated(row, name) for row in rows] for name in FIELDS} if rows else {}]},
    }
    if options.blank_until > now:
        blanks = [{}, dict.fromkeys(FIELDS), dict.fromkeys(FIELDS, []), dict.fromkeys(FIELDS, [0]), None]
        result.update(timestamp=[start], indicators={"quote": [blanks[now // 300 % len(blanks)]]})
        result["meta"].update(regularMarketPrice=None, regularMarketTime=None)
        rows = []
    if rows:
        result["timestamp"] = [row.start for row in rows]
    return 200, {"chart": {"result": [result], "error": None}}
