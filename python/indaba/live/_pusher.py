"""A client of the push feed."""

import collections
import dataclasses
import datetime
import json
import math
import time
import uuid
from collections.abc import Iterable, Mapping
from typing import Any

import zmq

from .._errors import InputError
from ._bus import Bus, connect

Rows = Iterable[Mapping[str, Any]]

_MOST_MESSAGE_BYTES = 4 << 20


@dataclasses.dataclass(frozen=True)
class Receipt:
    """What became of a message's items. Those that were accepted or corrected survive a crash."""

    accepted: int
    corrected: int
    repeated: int
    late: int
    revised: int
    ignored: int
    published_until: datetime.datetime | None


class Pusher:
    """Sends bars, trades, closes and actions to `feed.kind = "push"`.

    A message that has no answer after `retry_after` seconds is sent again, which is safe: ingest knows what
    it has. After `timeout` seconds `send` raises TimeoutError. `bus` gives the keys, if CURVE is needed.

        with indaba.live.Pusher("tcp://127.0.0.1:5706") as feed:
            feed.send(bars=[{"symbol": "NPN", "time": "2025-03-03T09:15:00+02:00", "close": 441250}])
    """

    def __init__(
        self, url: str = "tcp://127.0.0.1:5706", bus: Bus = Bus(), *, retry_after: float = 5, timeout: float = 60
    ) -> None:
        if not (retry_after > 0 and timeout > 0):
            raise InputError("retry_after and timeout must be above 0")
        self._url = url
        self._bus = bus
        self._retry_after = retry_after
        self._timeout = timeout
        self._socket = connect(bus, zmq.DEALER, url, bus.ingest_public_key)
        self._last_second: dict[str, tuple[datetime.datetime, int]] = {}  # By stock, with its count of trades.

    def send(
        self,
        *,
        bars: Rows = (),
        trades: Rows = (),
        closes: Rows = (),
        actions: Rows = (),
        signals: Rows = (),
        complete_until: datetime.datetime | str | None = None,
    ) -> Receipt:
        """Sends one message, and returns once it is stored. Raises InputError if ingest refuses it.

        Each list holds dicts of the push feed's fields, or is a data frame with those columns; a signal's
        `values` may stand beside its time. None and NaN are left out.

        A trade without `nth` is given one, so that sending it again does not count it twice. With no
        arguments it only asks for `published_until`, from which to fill in after an outage.
        """
        lists = {"bars": bars, "trades": trades, "closes": closes, "actions": actions, "signals": signals}
        items = {name: _items(name, rows) for name, rows in lists.items()}
        items["signals"] = [_signal(item) for item in items["signals"]]
        last_second = self._number(items["trades"])
        message: dict[str, Any] = {"version": 1, "id": uuid.uuid4().hex}
        message.update((name, rows) for name, rows in items.items() if rows)
        if complete_until is not None:
            message["complete_until"] = _plain("time", complete_until)
        answer = self._exchange(message)
        if not answer["ok"]:
            raise InputError(answer["error"])
        self._last_second = last_second
        answer["published_until"] = answer["published_until"] and _instant(answer["published_until"])
        return Receipt(**{field.name: answer[field.name] for field in dataclasses.fields(Receipt)})

    def close(self) -> None:
        """Closes the socket."""
        self._socket.close()

    def __enter__(self) -> "Pusher":
        return self

    def __exit__(self, *exception: object) -> None:
        self.close()

    def _number(self, trades: list[dict[str, Any]]) -> dict[str, tuple[datetime.datetime, int]]:
        """Gives the counts that follow. They hold only once it is stored, so a second call numbers alike."""
        counts = collections.Counter({(stock, second): n for stock, (second, n) in self._last_second.items()})
        last_second = dict(self._last_second)
        for place, trade in enumerate(trades):
            try:
                stock, second = str(trade["symbol"]), _instant(trade["time"]).replace(microsecond=0)
            except (KeyError, TypeError, ValueError):
                raise InputError(f"trades[{place}] needs a symbol, and a time such as 2025-03-03T09:15:00Z") from None
            trade.setdefault("nth", counts[stock, second])
            counts[stock, second] += 1
            last_second[stock] = second, counts[stock, second]
        return last_second

    def _exchange(self, message: dict[str, Any]) -> Any:
        try:
            body = json.dumps(message, allow_nan=False, separators=(",", ":")).encode()
        except (TypeError, ValueError) as error:
            raise InputError(f"the message cannot be sent as JSON: {error}") from None
        if len(body) > _MOST_MESSAGE_BYTES:
            raise InputError(f"the message has {len(body)} bytes, and the limit is 4 MiB; send it in parts")
        deadline = time.monotonic() + self._timeout
        while time.monotonic() < deadline:
            self._socket.send(body)
            if self._socket.poll(math.ceil(1000 * max(0, min(self._retry_after, deadline - time.monotonic())))):
                return json.loads(self._socket.recv())
            # A new socket holds no unsent copy, and never sees the late answer to an earlier one.
            self._socket.close()
            self._socket = connect(self._bus, zmq.DEALER, self._url, self._bus.ingest_public_key)
        raise TimeoutError(f"no acknowledgement from {self._url} in {self._timeout} s; is indabad running?")


def _instant(text: str) -> datetime.datetime:
    return datetime.datetime.fromisoformat(text)


def _items(role: str, rows: Any) -> list[dict[str, Any]]:
    if hasattr(rows, "columns"):
        rows = rows.reset_index(drop=not any(rows.index.names)).to_dict("records")
    rows = list(rows) if isinstance(rows, Iterable) else [rows]
    if not all(hasattr(row, "items") for row in rows):
        raise InputError(f"{role} must be a list of dicts, even of one, or a data frame")
    return [_item(row) for row in rows]


def _item(row: Mapping[str, Any]) -> dict[str, Any]:
    return {name: _plain(name, value) for name, value in row.items() if not _is_blank(value)}


def _signal(item: dict[str, Any]) -> dict[str, Any]:
    """A frame has a column for each signal, where the message has `values`."""
    heading = {name: item.pop(name) for name in ("symbol", "time", "date") if name in item}
    return heading | {"values": _item(item.pop("values", {}) | item)}


def _is_blank(value: Any) -> bool:
    """None, NaN and pandas's NA, whose comparisons give itself."""
    differs = value != value
    return value is None or (differs is value and not isinstance(value, bool)) or bool(differs)


def _plain(name: str, value: Any) -> Any:
    if isinstance(value, datetime.date):
        return value.isoformat()[: 10 if name == "date" else None]
    return value.item() if hasattr(value, "item") else value  # NumPy's numbers.
