"""The operator's commands."""

from dataclasses import dataclass

import zmq

from ._bus import Bus, connect, messages


@dataclass(frozen=True)
class Holding:
    """A stock's weights in the model's two books, and its shares in the paper account."""

    intraday_weight: float
    daily_weight: float
    shares: int
    price: float
    target: float
    """Its weight after the risk limits and halts."""
    member: bool
    stuck: bool
    """The market gives no chance to close it."""


@dataclass(frozen=True)
class Status:
    """What `indabad status` shows."""

    state: str
    account_state: str
    problems: list[str]
    journal_id: str
    stored_sequence: int
    latest_sequence: int
    last_step: str
    holdings: dict[str, Holding]
    figures: dict[str, float]
    counters: dict[str, float]
    notices: list[str]
    """What needs an operator's eye: ruin, a stuck position, a change that waits."""
    explanation: list[str]
    """Why the books are as they are."""
    price_unit: str

    @property
    def healthy(self) -> bool:
        """Whether there are no problems."""
        return not self.problems


def status(bus: Bus = Bus(), *, timeout: float = 3) -> Status:
    """Asks the learner how it is. Raises TimeoutError if it does not answer in `timeout` seconds.

    indaba.live.status(bus).figures["wealth_net"]
    """
    return _ask(bus, "STATUS", timeout)


def halt(bus: Bus = Bus(), *, flatten: bool = False, timeout: float = 3) -> Status:
    """Stops the trading, and with `flatten` closes every position. It returns once the halt is stored.

    After a TimeoutError it is safe to call again.

        indaba.live.halt(bus, flatten=True)
    """
    return _ask(bus, "HALT_AND_FLATTEN" if flatten else "HALT", timeout)


def resume(bus: Bus = Bus(), *, timeout: float = 3) -> Status:
    """Lets the trading go on. After a TimeoutError it is safe to call again.

    indaba.live.resume(bus)
    """
    return _ask(bus, "RESUME", timeout)


def _ask(bus: Bus, command: str, timeout: float) -> Status:
    learner = messages("learner")
    with connect(bus, zmq.DEALER, bus.admin, bus.learner_public_key) as socket:
        socket.send(learner.AdminRequest(command=command).SerializeToString())
        if not socket.poll(max(0, round(1000 * timeout))):
            doubt = ", and does it list this key" if socket.getsockopt(zmq.MECHANISM) == zmq.CURVE else ""
            raise TimeoutError(f"no answer from the learner on {bus.admin} in {timeout} s; is it running{doubt}?")
        said = learner.AdminReply.FromString(socket.recv()).status
    return Status(
        state=said.state,
        account_state=said.account_state,
        problems=list(said.problems),
        journal_id=said.journal_id,
        stored_sequence=said.stored_sequence,
        latest_sequence=said.latest_sequence,
        last_step=said.last_step,
        holdings={
            held.symbol: Holding(
                held.intraday_weight, held.daily_weight, held.shares, held.price, held.target, held.member, held.stuck
            )
            for held in said.holdings
        },
        figures={figure.name: figure.value for figure in said.figures},
        counters={counter.name: counter.value for counter in said.counters},
        notices=list(said.notices),
        explanation=list(said.explanation),
        price_unit=said.price_unit,
    )
