"""EODHD: quotes 20 minutes late, and a day's bars and close some hours after it has ended."""

import math

from exchange import FIELDS

KEY = "k3y-0f-the-m0ck"
DELAY = 1200
PUBLISHED_AFTER = 3 * 3600 + 600


def values(bar):
    return {name: getattr(bar, name) for name in FIELDS}


def quote(exchange, code, seen):
    past = [bar for bar in exchange.bars[code.removesuffix(".JSE")] if bar.end <= seen]
    if not past:
        return {"code": code, "timestamp": "NA", "close": "NA", "volume": "NA"}
    volume = sum(bar.volume for bar in past if bar.end > past[-1].end - 12 * 3600)
    return {"code": code, "timestamp": past[-1].end - 1, "close": past[-1].close, "volume": volume}


def intraday(exchange, symbol, start, end, now):
    traded = {bar.start: values(bar) for bar in exchange.bars[symbol]}
    slots = [t for opens, closes in exchange.sessions if closes + 7200 <= now for t in range(opens, closes, 300)]
    return [{"timestamp": t, **traded.get(t, dict.fromkeys(FIELDS))} for t in slots if start <= t <= end]


def days(exchange, symbol, now):
    """Prices are as traded, but volumes are adjusted for the splits since."""
    for day in exchange.days[symbol]:
        date = exchange.date_of(day.end)
        ratio = math.prod(a.split for a in exchange.actions[symbol] if date < a.date <= exchange.date_of(now))
        if day.end + PUBLISHED_AFTER <= now:
            yield {"date": date, **values(day), "volume": day.volume * ratio}


def answer(exchange, path, query, _headers, now):
    if query.get("api_token") != KEY:
        return 403, {"error": f"Forbidden: {query.get('api_token')}", "code": 403}
    _, _, service, code = path.split("/")
    symbol = code.removesuffix(".JSE")
    if symbol not in exchange.symbols:
        return 404, "Ticker Not Found."
    if service == "real-time":
        quotes = [quote(exchange, each, now - DELAY) for each in [code, *filter(None, query.get("s", "").split(","))]]
        return 200, quotes if "s" in query else quotes[0]
    if service == "intraday":
        return 200, intraday(exchange, symbol, int(query["from"]), int(query["to"]), now)
    if service == "eod":
        return 200, [row for row in days(exchange, symbol, now) if query["from"] <= row["date"] <= query["to"]]
    actions = [action for action in exchange.actions[symbol] if action.date >= query["from"]]
    if service == "splits":
        return 200, [{"date": a.date, "split": f"{a.split:f}/1.000000"} for a in actions if a.split != 1]
    paid = [(a.date, *exchange.dividend_of(a)) for a in actions if a.dividend]
    return 200, [{"date": date, "value": 0, "unadjustedValue": amount, **currency} for date, amount, currency in paid]
