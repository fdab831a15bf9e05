"""Talks to a running `indabad`: follow its targets, push it prices, and ask it to halt or resume.

It needs pyzmq and, for all but `Pusher`, protobuf. It needs neither pandas nor the compiled engine.

    bus = indaba.live.Bus.from_config("indaba.toml")
    with indaba.live.Subscriber(bus) as decisions:
        for decision in decisions:
            print(decision.applies_from, decision.targets)
"""

from ._admin import Holding, Status, halt, resume, status
from ._bus import Bus
from ._pusher import Pusher, Receipt
from ._subscriber import Decision, Subscriber

__all__ = ["Bus", "Decision", "Holding", "Pusher", "Receipt", "Status", "Subscriber", "halt", "resume", "status"]
