"""Alpaca: a WebSocket of minute bars with corrections, and paged history."""

import base64
import hashlib
import json
import struct

from eodhd import KEY
from exchange import seconds_of, utc

SECRET = "s3cret-0f-the-m0ck"
PAGE_ROWS = {"1Min": 50, "1Day": 4}


def minutes(exchange, symbol):
    """Each five-minute bar trades in its first minute and its last."""
    for bar in exchange.bars[symbol]:
        yield bar.start, {"o": bar.open, "h": bar.high, "l": bar.low, "c": bar.open, "v": bar.volume // 2}
        yield bar.end - 60, {**dict.fromkeys("ohlc", bar.close), "v": bar.volume - bar.volume // 2}


def history(exchange, symbol, timeframe, now):
    if timeframe == "1Day":
        return [(exchange.midnight_of(day.start), dict(zip("ohlcv", day[2:]))) for day in exchange.days[symbol]]
    return [(t, row if t + 60 <= now else {**row, "v": 1}) for t, row in minutes(exchange, symbol)]


def corporate_actions(exchange, symbol, types):
    """A split of less than 1.2 is a dividend in shares."""
    actions = exchange.actions[symbol]
    lists = {
        "forward_split": [{"ex_date": a.date, "new_rate": a.split, "old_rate": 1} for a in actions if a.split >= 1.2],
        "stock_dividend": [{"ex_date": a.date, "rate": a.split - 1} for a in actions if 1 < a.split < 1.2],
        "cash_dividend": [{"ex_date": a.date, "rate": a.dividend} for a in actions if a.dividend],
        "spin_off": [{"ex_date": date, "source_symbol": symbol} for date in exchange.options.spin_offs],
    }
    return {f"{kind}s": rows for kind, rows in lists.items() if kind in types}


def is_invalid(symbol):
    return not symbol.replace(".", "").isalnum()


def answer(exchange, path, query, headers, now):
    if (headers["APCA-API-KEY-ID"], headers["APCA-API-SECRET-KEY"]) != (KEY, SECRET):
        return 403, {"message": f"forbidden: {headers['APCA-API-KEY-ID']}"}
    if any(map(is_invalid, query["symbols"].split(","))):
        return 400, {"message": "invalid symbol"}
    if path == "/v1/corporate-actions":
        actions = corporate_actions(exchange, query["symbols"], query["types"].split(","))
        return 200, {"corporate_actions": actions, "next_page_token": None}
    start, end = seconds_of(query["start"]), seconds_of(query["end"])
    if query["feed"] == "sip" and end > now - exchange.options.clock_behind - 900:
        return 403, {"message": "subscription does not permit querying recent SIP data"}
    rows = [
        (symbol, {"t": utc(t), **row})
        for symbol in query["symbols"].split(",")
        for t, row in history(exchange, symbol, query["timeframe"], now)
        if start <= t <= end
    ]
    first = int(base64.b64decode(query.get("page_token", "MA==")))
    after = first + PAGE_ROWS[query["timeframe"]]
    token = base64.b64encode(str(after).encode()).decode() if after < len(rows) else None
    bars = {}
    for symbol, row in rows[first:after]:
        bars.setdefault(symbol, []).append(row)
    return 200, {"bars": bars or None, "next_page_token": token}


class Stream:
    """One WebSocket connection, on the request handler that was asked to upgrade."""

    def __init__(self, handler):
        self.reader, self.writer = handler.rfile, handler.wfile
        key = handler.headers["Sec-WebSocket-Key"] + "258EAFA5-E914-47DA-95CA-C5AB0DC85B11"
        handler.send_response(101)
        handler.send_header("Upgrade", "websocket")
        handler.send_header("Connection", "Upgrade")
        handler.send_header("Sec-WebSocket-Accept", base64.b64encode(hashlib.sha1(key.encode()).digest()).decode())
        handler.end_headers()

    def send(self, *entries):
        text = json.dumps(entries).encode()
        size = bytes([len(text)]) if len(text) < 126 else struct.pack("!BH", 126, len(text))
        self.writer.write(b"\x81" + size + text)

    def receive(self):
        size = self.reader.read(2)[1] & 0x7F
        if size == 126:
            (size,) = struct.unpack("!H", self.reader.read(2))
        mask = self.reader.read(4)
        return json.loads(bytes(byte ^ mask[i % 4] for i, byte in enumerate(self.reader.read(size))))

    def subscribe(self):
        """After a rejection, it expects each symbol by itself."""
        asked, accepted = self.receive()["bars"], []
        if not any(map(is_invalid, asked)):
            self.send({"T": "subscription", "bars": asked})
            return asked
        self.send({"T": "error", "code": 400, "msg": "invalid syntax"})
        for _ in asked:
            (symbol,) = self.receive()["bars"]
            if is_invalid(symbol):
                self.send({"T": "error", "code": 400, "msg": "invalid syntax"})
            else:
                accepted.append(symbol)
                self.send({"T": "subscription", "bars": accepted})
        return accepted

    def serve(self, exchange, now, refuse, drop_after):
        self.send({"T": "success", "msg": "connected"})
        auth = self.receive()
        if (auth["key"], auth["secret"]) != (KEY, SECRET):
            return self.send({"T": "error", "code": 402, "msg": f"auth failed: {auth}"})
        if refuse:
            return self.send({"T": "error", "code": 406, "msg": "connection limit exceeded"})
        self.send({"T": "success", "msg": "authenticated"})
        wanted = self.subscribe()

        close = next((closes for _, closes in exchange.sessions if closes + 120 > now), now)
        rows = sorted((t, s, row) for s in wanted for t, row in minutes(exchange, s) if now < t + 60 <= close)
        rows.append((close + 60, wanted[0], {**dict.fromkeys("ohlc", 1.0), "v": 1}))
        for count, (start, symbol, row) in enumerate(rows):
            if count == drop_after:
                return None
            bar = {"T": "b", "S": symbol, "t": utc(start).replace("Z", ".000000000Z"), **row}
            if count % 7 == 3:
                self.send({**bar, "v": row["v"] + 1}, {"T": "d", "S": symbol})
                bar["T"] = "u"
            self.send(bar)
        return self.reader.read()
