"""Follows the learner's decisions, and recovers from whatever the network drops."""

import datetime
import math
import time
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

import zmq

from ._bus import Bus, connect, messages

_ASK_AGAIN_SECONDS = 1


@dataclass(frozen=True)
class Decision:
    """What to hold. It replaces all earlier decisions.

    Weights are fractions of equity, by symbol. Cash is minus their sum.
    """

    targets: dict[str, float]
    """What to hold: `total` after the risk limits and halts. All 0 after `halt --flatten`."""
    total: dict[str, float]
    """What the model wants: the sum of its `intraday` and `daily` books."""
    intraday: dict[str, float]
    daily: dict[str, float]
    step: str
    """`bar`, `flatten` or `daily`."""
    decided_on: datetime.datetime
    applies_from: datetime.datetime
    catching_up: bool
    """It was made after its moment had passed. Do not trade on it."""
    account_state: str
    """`trading`, `halted`, `flattening` or `loss_limit`."""
    journal_id: str
    sequence: int
    revision: int
    """A halt or a resume between two decisions sends the latest again, with this higher."""
    missed: int
    """How many decisions since the last one that you were given never arrived."""

    @property
    def halted(self) -> bool:
        """Whether the operator or a risk limit has stopped the trading. The targets allow for it."""
        return self.account_state != "trading"


class Subscriber:
    """Yields the current decision, and then each new one, for ever.

    When a heartbeat shows that a message was lost, it asks for the latest decision. It carries on when the
    learner restarts. To do other work as well, or to notice a silence, call `receive` with a timeout.

        with indaba.live.Subscriber(bus) as decisions:
            while True:
                decision = decisions.receive(timeout=5)
                if decisions.alarm:
                    print(decisions.alarm)
                if decision and not decision.catching_up:
                    rebalance(decision.targets)
    """

    def __init__(self, bus: Bus = Bus(), *, silence: float = 5) -> None:
        self._learner, self._market = messages("learner"), messages("market")
        self._silence = silence
        self._latest: Decision | None = None
        self._heard_at = time.monotonic()
        self._asked_at = -math.inf
        self._alarm = ""

        self._published = connect(bus, zmq.SUB, bus.controls, bus.learner_public_key)
        self._published.setsockopt(zmq.SUBSCRIBE, b"")
        try:
            self._admin = connect(bus, zmq.DEALER, bus.admin, bus.learner_public_key)
        except BaseException:
            self._published.close()
            raise
        self._poller = zmq.Poller()
        for socket in self._published, self._admin:
            self._poller.register(socket, zmq.POLLIN)

    @property
    def alarm(self) -> str:
        """Why the learner is unwell, halted or silent, as of the last `receive`; empty if all is well."""
        return self._alarm

    def receive(self, timeout: float | None = None) -> Decision | None:
        """The next decision, or None if there is none within `timeout` seconds."""
        deadline = time.monotonic() + (math.inf if timeout is None else timeout)
        while True:
            wait = min(max(deadline - time.monotonic(), 0), _ASK_AGAIN_SECONDS)
            ready = dict(self._poller.poll(math.ceil(1000 * wait)))
            # What was published comes first: an answer would make those that wait before it look missed.
            if self._published in ready:
                controls = self._take_published()
            elif self._admin in ready:
                controls = self._learner.AdminReply.FromString(self._admin.recv()).controls
            else:
                controls = None
                if time.monotonic() - self._heard_at > self._silence:
                    self._alarm = f"no heartbeat for {time.monotonic() - self._heard_at:.0f} s"
                if time.monotonic() >= deadline:
                    return None
            if controls and self._is_news(controls.journal_id, controls.sequence, controls.revision):
                self._latest = self._decision(controls)
                return self._latest

    def close(self) -> None:
        """Closes the sockets."""
        self._published.close()
        self._admin.close()

    def __iter__(self) -> Iterator[Decision]:
        while decision := self.receive():
            yield decision

    def __enter__(self) -> "Subscriber":
        return self

    def __exit__(self, *exception: object) -> None:
        self.close()

    def _take_published(self) -> Any:
        topic, *_, body = self._published.recv_multipart()
        self._heard_at = time.monotonic()
        if topic == b"controls/":
            return self._learner.Controls.FromString(body)
        if topic == b"heartbeat/":
            beat = self._market.Heartbeat.FromString(body)
            self._alarm = beat.alarm
            if self._is_news(beat.journal_id, beat.sequence, beat.revision):
                self._ask_for_latest()
        return None

    def _ask_for_latest(self) -> None:
        if time.monotonic() - self._asked_at < _ASK_AGAIN_SECONDS or not self._admin.poll(0, zmq.POLLOUT):
            return
        self._asked_at = time.monotonic()
        self._admin.send(self._learner.AdminRequest(command="CONTROLS").SerializeToString())

    def _is_news(self, journal_id: str, sequence: int, revision: int) -> bool:
        if self._latest is None or journal_id != self._latest.journal_id:
            return sequence > 0
        return (sequence, revision) > (self._latest.sequence, self._latest.revision)

    def _decision(self, controls: Any) -> Decision:
        zone = datetime.timezone(datetime.timedelta(seconds=controls.utc_offset_seconds))
        follows = self._latest if self._latest and self._latest.journal_id == controls.journal_id else None
        if controls.total and not controls.targets:
            raise RuntimeError("this learner is too old to publish targets; upgrade indabad")
        return Decision(
            targets=dict(zip(controls.symbols, controls.targets)),
            total=dict(zip(controls.symbols, controls.total)),
            intraday=dict(zip(controls.symbols, controls.intraday)),
            daily=dict(zip(controls.symbols, controls.daily)),
            step=controls.Step.Name(controls.step).lower(),
            decided_on=datetime.datetime.fromtimestamp(controls.decided_on, zone),
            applies_from=datetime.datetime.fromtimestamp(controls.applies_from, zone),
            catching_up=controls.catching_up,
            account_state=controls.account_state,
            journal_id=controls.journal_id,
            sequence=controls.sequence,
            revision=controls.revision,
            missed=max(0, controls.sequence - follows.sequence - 1) if follows else 0,
        )
