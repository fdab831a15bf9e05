#!/usr/bin/python3
"""Sends canonical CSV files to the push feed, in time order. See docs/push.md.

    push_bars.py tcp://127.0.0.1:5706 bars.csv daily.csv
"""

import contextlib
import csv
import sys
from collections import defaultdict
from typing import Any

import zmq

Message = dict[str, Any]

NUMBERS = ("open", "high", "low", "close", "volume")


def messages_from(paths: list[str]) -> list[Message]:
    """One for each bar's end, and after a day's bars one with its closes."""
    messages: dict[str, Message] = defaultdict(lambda: defaultdict(list))
    for path in paths:
        with open(path, newline="") as file:
            for row in csv.DictReader(file):
                # A blank, such as a volume that is not known, is left out.
                item = {name: float(cell) if name in NUMBERS else cell for name, cell in row.items() if cell}
                if "time" in row:
                    messages[row["time"]]["bars"].append(item)
                else:
                    messages[row["date"] + "T24"]["closes"].append(item)
    return [{"version": 1, "id": when, **messages[when]} for when in sorted(messages)]


def send(socket: "zmq.Socket[bytes]", message: Message) -> Any:
    """Sending again is safe, so a lost acknowledgement costs only time."""
    for _ in range(12):
        socket.send_json(message)
        # Not poll(): it also reports the answer to an earlier try, which recv then skips.
        with contextlib.suppress(zmq.Again):
            return socket.recv_json()
    sys.exit("no acknowledgement in a minute; is indabad running?")


def main() -> None:
    if len(sys.argv) < 3:
        sys.exit(__doc__)
    with zmq.Context() as context, context.socket(zmq.REQ) as socket:
        # These let a REQ socket send again, and make it skip the answer to an earlier try.
        socket.setsockopt(zmq.REQ_RELAXED, 1)
        socket.setsockopt(zmq.REQ_CORRELATE, 1)
        socket.setsockopt(zmq.LINGER, 0)
        socket.setsockopt(zmq.RCVTIMEO, 5000)
        socket.connect(sys.argv[1])
        accepted = 0
        for message in messages_from(sys.argv[2:]):
            reply = send(socket, message)
            if not reply["ok"]:
                sys.exit(f"{message['id']}: {reply['error']}")
            accepted += reply["accepted"]
        print(f"{accepted} rows accepted")


if __name__ == "__main__":
    main()
