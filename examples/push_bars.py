#!/usr/bin/python3
"""Sends canonical CSV files to the push feed, in time order. See docs/push.md.

    push_bars.py tcp://127.0.0.1:5706 bars.csv daily.csv
"""

import csv
import sys
from collections import defaultdict
from pathlib import Path
from typing import Any

sys.path.append(str(Path(__file__).resolve().parents[1] / "python"))  # In case the package is not installed.

from indaba import InputError, live  # noqa: E402

NUMBERS = ("open", "high", "low", "close", "volume")


def messages_from(paths: list[str]) -> dict[str, dict[str, Any]]:
    """One for each bar's end, and after a day's bars one with its closes."""
    messages: dict[str, dict[str, Any]] = defaultdict(lambda: defaultdict(list))
    for path in paths:
        with open(path, newline="") as file:
            rows = csv.DictReader(file)
            try:
                for row in rows:
                    # A blank, such as a volume that is not known, is left out.
                    item = {name: float(cell) if name in NUMBERS else cell for name, cell in row.items() if cell}
                    if "time" in row:
                        messages[row["time"]]["bars"].append(item)
                    else:
                        messages[row["date"] + "T24"]["closes"].append(item)
            except (KeyError, TypeError, ValueError, csv.Error):
                raise InputError(f"{path}:{rows.line_num}: this is not canonical CSV; make it with `indaba import`")
    return dict(sorted(messages.items()))


def main() -> None:
    if len(sys.argv) < 3:
        sys.exit(__doc__)
    accepted = 0
    with live.Pusher(sys.argv[1]) as feed:
        for when, message in messages_from(sys.argv[2:]).items():
            try:
                accepted += feed.send(**message).accepted
            except (InputError, TimeoutError) as error:
                sys.exit(f"{when}: {error}")
    print(f"{accepted} rows accepted")


if __name__ == "__main__":
    try:
        main()
    except (InputError, OSError) as error:
        sys.exit(str(error))
