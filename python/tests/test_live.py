"""indaba.live against the real daemon, on loopback, with relays between them that lose messages."""

import contextlib
import dataclasses
import itertools
import socket
import subprocess
import sys
import threading
import time

import pandas as pd
import pytest
import zmq

import indaba
from indaba import live


def free_endpoint():
    with socket.create_server(("127.0.0.1", 0)) as probe:
        return f"tcp://127.0.0.1:{probe.getsockname()[1]}"


class Daemon:
    """One on the push feed, whose clock follows the data."""

    def __init__(self, programs, folder, symbols, keys=""):
        self.url = free_endpoint()
        self.config = folder / "live.toml"
        endpoints = "".join(
            f"{key} = '{free_endpoint()}'\n" for key in ("market", "recovery", "controls", "admin", "logs")
        )
        self.config.write_text(
            f"[feed]\nkind = 'push'\nurl = '{self.url}'\nsymbols = {symbols}\n"
            "rehearse_from = '2024-01-08T06:00:00+02:00'\nrehearse_until = '2024-01-12T06:00:00+02:00'\n"
            f"[monitor]\nlearner_http = ''\ningest_http = ''\n[bus]\n{endpoints}{keys}"
        )
        self.bus = live.Bus.from_config(self.config)
        self.command = [programs / "indabad", "run", "--config", self.config, "--state", folder / "state"]
        self.start()

    def start(self):
        self.process = subprocess.Popen(self.command, stdout=subprocess.DEVNULL)

    def kill(self):
        self.process.kill()
        self.process.wait()


@pytest.fixture
def start_daemon(programs, tmp_path, bars):
    with contextlib.ExitStack() as stack:

        def start(keys=""):
            daemon = Daemon(programs, tmp_path, sorted(set(bars.symbol)), keys)
            stack.callback(daemon.kill)
            return daemon

        yield start


def push(feed, bars, first, last):
    """Sends those of the bars, counting from 1. The third is the first of the trading window."""
    for end, rows in itertools.islice(bars.groupby("time"), first - 1, last):
        receipt = feed.send(bars=rows, complete_until=end)
        assert receipt.accepted + receipt.repeated == len(rows)  # A daemon that is slow to start gets it twice.


def receive_until(decisions, wanted):
    while not wanted(decision := decisions.receive(timeout=30) or pytest.fail("no decision came")):
        pass
    return decision


@contextlib.contextmanager
def relay(front_pattern, back_pattern, target, loses):
    """Passes everything to `target`, and all that comes back but what it `loses`. Gives its own endpoint."""
    done = threading.Event()
    front, back = (zmq.Context.instance().socket(pattern) for pattern in (front_pattern, back_pattern))
    endpoint = f"tcp://127.0.0.1:{front.bind_to_random_port('tcp://127.0.0.1')}"
    back.connect(target)

    def pass_on():
        while not done.is_set():
            ready = zmq.select([front, back], [], [], 0.05)[0]
            if front in ready:
                back.send_multipart(front.recv_multipart())
            if back in ready and not loses(frames := back.recv_multipart()):
                front.send_multipart(frames)

    thread = threading.Thread(target=pass_on)
    thread.start()
    try:
        yield endpoint
    finally:
        done.set()
        thread.join()
        front.close(0)
        back.close(0)


def test_what_is_pushed_is_decided_as_in_a_backtest_and_a_halt_closes_it(start_daemon, bars):
    daemon = start_daemon()
    with live.Pusher(daemon.url) as feed, live.Subscriber(daemon.bus) as decisions:
        assert feed.send().published_until is None
        push(feed, bars, 1, 32)
        decision = receive_until(decisions, lambda decision: decision.sequence == 30)
        expected = indaba.backtest(bars=bars).controls.iloc[29]
        assert decision.total == expected.drop(["step", "CASH"]).to_dict()
        assert (decision.step, decision.decided_on) == ("bar", expected.name)
        assert any(decision.targets.values())
        assert feed.send().published_until == expected.name

        assert live.halt(daemon.bus, flatten=True, timeout=30).account_state != "trading"
        closed = receive_until(decisions, lambda decision: decision.halted)
        assert (closed.sequence, closed.account_state, closed.total) == (30, "flattening", decision.total)
        assert closed.targets == dict.fromkeys(decision.targets, 0)

        assert live.resume(daemon.bus, timeout=30).account_state == "trading"
        assert receive_until(decisions, lambda decision: not decision.halted).targets == decision.targets
        status = live.status(daemon.bus, timeout=30)
        assert {symbol: held.intraday_weight for symbol, held in status.holdings.items()} == decision.intraday
        assert "wealth_net" in status.figures


def test_the_subscriber_recovers_what_was_lost_and_outlasts_a_restart(start_daemon, bars):
    daemon = start_daemon()
    with (
        relay(zmq.XPUB, zmq.XSUB, daemon.bus.controls, lambda frames: frames[0] == b"controls/") as endpoint,
        live.Subscriber(dataclasses.replace(daemon.bus, controls=endpoint), silence=1) as decisions,
        live.Pusher(daemon.url, retry_after=1) as feed,
    ):
        push(feed, bars, 1, 3)
        assert receive_until(decisions, bool).sequence == 1
        push(feed, bars, 4, 10)
        while "09:50" not in live.status(daemon.bus, timeout=30).last_step:
            time.sleep(0.05)
        decision = receive_until(decisions, bool)
        assert (decision.sequence, decision.missed) == (8, 6)

        daemon.kill()
        assert decisions.receive(timeout=2.5) is None
        assert decisions.alarm.startswith("no heartbeat")
        daemon.start()
        for end, rows in itertools.islice(bars.groupby("time"), 10, 11):
            feed.send(bars=rows, complete_until=end)
        assert receive_until(decisions, lambda decision: decision.sequence > 8).missed == 0
        assert "no heartbeat" not in decisions.alarm


def test_trades_whose_answer_is_lost_count_once(start_daemon, bars):
    daemon = start_daemon()
    trade = {"symbol": bars.symbol[0], "time": pd.Timestamp("2024-01-08 09:01:30+02:00"), "price": 100, "volume": 5}
    answers = itertools.count()
    with live.Pusher(daemon.url) as direct:
        direct.send()
    with (
        relay(zmq.ROUTER, zmq.DEALER, daemon.url, lambda frames: next(answers) == 0) as endpoint,
        live.Pusher(endpoint, retry_after=1) as feed,
    ):
        again = feed.send(trades=[trade, trade])
        assert (again.accepted, again.repeated) == (0, 2)
        later = feed.send(trades=[trade])
        assert later.accepted == 1
        with pytest.raises(indaba.InputError, match=r"trades\[0\].price"):
            feed.send(trades=[trade | {"price": -1}])


def test_curve_admits_a_listed_key_and_no_other(start_daemon, programs, tmp_path, bars):
    for name in "server", "listed", "stranger":
        subprocess.run([programs / "indabad", "keygen", "--out", tmp_path / name], check=True, capture_output=True)
    daemon = start_daemon("curve = true\nsecret_key_file = 'server.key'\nallowed_keys_file = 'listed.pub'\n")
    server = (tmp_path / "server.pub").read_text().split()[0]
    listed = dataclasses.replace(
        daemon.bus, secret_key_file=tmp_path / "listed.key", learner_public_key=server, ingest_public_key=server
    )
    with live.Pusher(daemon.url, listed) as feed, live.Subscriber(listed) as decisions:
        push(feed, bars, 1, 3)
        assert receive_until(decisions, bool).sequence == 1
    for bus in dataclasses.replace(listed, secret_key_file=tmp_path / "stranger.key"), dataclasses.replace(
        listed, curve=False
    ):
        with pytest.raises(TimeoutError):
            live.halt(bus, timeout=0.5)
    assert live.status(daemon.bus, timeout=30).account_state == "trading"

    (tmp_path / "listed.key").chmod(0o644)
    for key, fault in ("listed.key", "anyone can read"), ("listed.pub", "public key"), ("none.key", "names none"):
        with pytest.raises(indaba.InputError, match=fault):
            live.status(dataclasses.replace(listed, secret_key_file=tmp_path / key))


def test_silence_is_a_timeout_and_a_mistake_an_input_error(monkeypatch):
    monkeypatch.delenv("INDABA_SECRET_KEY", raising=False)
    with live.Pusher(free_endpoint(), retry_after=0.05, timeout=0.2) as feed:
        with pytest.raises(TimeoutError):
            feed.send()
        with pytest.raises(indaba.InputError, match="4 MiB"):
            feed.send(bars=[{"symbol": "A" * 5_000_000}])
        with pytest.raises(indaba.InputError, match="bars must be a list"):
            feed.send(bars={"symbol": "A"})
    with pytest.raises(indaba.InputError, match="secret_key_file is not set"):
        live.status(live.Bus(admin=free_endpoint(), curve=True))
    with pytest.raises(indaba.InputError, match="cannot connect"):
        live.status(live.Bus(admin="nowhere"))


def test_live_needs_neither_pandas_nor_the_engine():
    script = "import sys, indaba.live; sys.exit('pandas' in sys.modules or 'indaba._core' in sys.modules)"
    assert subprocess.run([sys.executable, "-c", script]).returncode == 0


def test_the_examples_push_and_print_the_targets(start_daemon, root, market, tmp_path):
    daemon = start_daemon()
    morning = [line for line in (market / "bars.csv").read_text().splitlines() if not "2024-01-08T11" < line < "t"]
    (tmp_path / "morning.csv").write_text("\n".join(morning))
    push_bars = [sys.executable, root / "examples/push_bars.py", daemon.url, tmp_path / "morning.csv"]
    assert subprocess.check_output(push_bars, text=True) == f"{len(morning) - 1} rows accepted\n"
    with live.Subscriber(daemon.bus) as decisions:
        receive_until(decisions, lambda decision: any(decision.targets.values()))
    live.halt(daemon.bus, flatten=True, timeout=30)

    subscribe = [sys.executable, root / "examples/subscribe.py", "--config", daemon.config, "--targets"]
    with subprocess.Popen(subscribe, stdout=subprocess.PIPE, text=True) as subscriber:
        words = subscriber.stdout.readline().split()
        subscriber.kill()
    assert [float(word.partition("=")[2]) for word in words[3:]] == [0] * 5
    assert [held.target for held in live.status(daemon.bus, timeout=30).holdings.values()] == [0] * 5

    # Without --targets a command changes nothing that is printed, so the next line is the next decision.
    with subprocess.Popen(subscribe[:-1], stdout=subprocess.PIPE, text=True) as subscriber:
        try:
            first = int(subscriber.stdout.readline().split()[0])
            time.sleep(0.5)  # For its subscription to arrive; if it has not, the test only proves less.
            live.resume(daemon.bus, timeout=30)
            with live.Pusher(daemon.url) as feed:
                feed.send(complete_until="2024-01-08T11:30:00+02:00")
            assert int(subscriber.stdout.readline().split()[0]) > first
        finally:
            subscriber.kill()
