#!/usr/bin/python3
"""Prints the learner's current decision, and then each new one. See docs/protocol.md.

Unless the indaba package is installed, it needs the messages compiled once, from the folder that holds indaba/v1/:
    protoc --python_out=DIR indaba/v1/market.proto indaba/v1/learner.proto; export PYTHONPATH=DIR
"""

import argparse
import dataclasses
import sys
from pathlib import Path

sys.path.append(str(Path(__file__).resolve().parents[1] / "python"))  # In case the package is not installed.

from indaba import InputError, live  # noqa: E402


def show(decision: live.Decision, weights: dict[str, float], usable: bool) -> None:
    listed = " ".join(f"{symbol}={weight!r}" for symbol, weight in weights.items())
    print(
        decision.sequence, int(decision.applies_from.timestamp()), "trade" if usable else "ignore", listed, flush=True
    )


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("controls", nargs="?", help="the endpoint bus.controls")
    parser.add_argument("admin", nargs="?", help="the endpoint bus.admin")
    parser.add_argument("--config", help="take the endpoints and keys from this file's [bus]")
    parser.add_argument("--targets", action="store_true", help="print what to hold, not the model's raw weights")
    given = parser.parse_args()
    bus = live.Bus.from_config(given.config) if given.config else live.Bus()
    bus = dataclasses.replace(bus, controls=given.controls or bus.controls, admin=given.admin or bus.admin)

    shown = None
    with live.Subscriber(bus) as decisions:
        for decision in decisions:
            if given.targets:
                show(decision, decision.targets, not decision.catching_up)
            elif shown != (decision.journal_id, decision.sequence):  # A command revises only the targets.
                shown = decision.journal_id, decision.sequence
                show(decision, decision.total, not (decision.catching_up or decision.halted))


if __name__ == "__main__":
    try:
        main()
    except InputError as error:
        sys.exit(str(error))
