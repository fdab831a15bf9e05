#!/usr/bin/python3
"""Times and weighs whole processes: a replay against pandas, growth with history, a changing universe, a restart."""
import json
import os
import shutil
import socket
import statistics
import subprocess
import sys
import tempfile
import time
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
INDABA, INDABAD = ROOT / "build/bin/indaba", ROOT / "build/bin/indabad"
REAL_DATA = Path(os.environ.get("INDABA_MARKET_DATA", os.devnull))
QUIET = {"stdout": subprocess.DEVNULL, "stderr": subprocess.DEVNULL}
YEAR_DAYS, EVENTS_A_DAY = 250, 96

READ_WITH_PANDAS = """
import sys, time, pandas
start = time.perf_counter()
pandas.read_csv(sys.argv[1])
print(time.perf_counter() - start)
"""


def measure(*command):
    """Seconds, and peak megabytes."""
    start = time.perf_counter()
    _, status, usage = os.wait4(subprocess.Popen(command, **QUIET).pid, 0)
    if status != 0:
        sys.exit(f"failed: {command}")
    return time.perf_counter() - start, usage.ru_maxrss / 1024


def replay(case, out):
    shutil.rmtree(out, ignore_errors=True)
    return measure(INDABA, "replay", "--config", case, "--out", out)


def generate(folder, days):
    measure(INDABA, "generate", "--out", folder, "--days", str(days), "--stocks", "15")
    probes = [socket.create_server(("127.0.0.1", 0)) for _ in range(5)]
    with open(folder / "case.toml", "a", encoding="utf-8") as case:
        case.write("[monitor]\nlearner_http = ''\ningest_http = ''\n[bus]\n")
        for key, probe in zip(["market", "recovery", "controls", "admin", "logs"], probes):
            case.write(f"{key} = 'tcp://127.0.0.1:{probe.getsockname()[1]}'\n")
            probe.close()
    return folder / "case.toml"


def replay_against_pandas(work):
    if not (REAL_DATA / "data/us_5min.csv").exists():
        return print("replay against pandas: skipped, as the real market data is absent")
    ours, theirs = [], []
    for _ in range(15):
        ours.append(replay(REAL_DATA / "conformance/us_5min/case.toml", work / "run"))
        reading = [sys.executable, "-c", READ_WITH_PANDAS, REAL_DATA / "data/us_5min.csv"]
        theirs.append(float(subprocess.check_output(reading)))
    for name, pick in ("best", min), ("median", statistics.median):
        seconds = pick(run[0] for run in ours)
        print(f"replay against pandas, {name}: {seconds:.3f} s / {pick(theirs):.3f} s = {seconds / pick(theirs):.2f}")
    return print(f"replay's peak memory: {max(run[1] for run in ours):.0f} MB")


def growth_with_history(work):
    cases = [generate(work / f"{years}y", years * YEAR_DAYS) for years in (1, 10)]
    replays = [min(replay(case, work / "run") for _ in range(3)) for case in cases]
    services = [measure(INDABAD, "run", "--config", case, "--state", case.parent / "state") for case in cases]
    for name, (one, ten) in ("replay", replays), ("indabad run", services):
        print(f"{name}, ten years against one: {ten[0]:.2f} s / {one[0]:.2f} s = {ten[0] / one[0]:.1f};",
              f"{ten[1]:.1f} MB / {one[1]:.1f} MB = {ten[1] / one[1]:.2f}")


def changing_universe(work):
    prices = REAL_DATA / "data/us_index_members.csv.gz"
    if not prices.exists():
        return print("changing universe: skipped, as the real market data is absent")

    def median_run(*settings):
        top = ["market.calendar=XNYS", "universe.size=100", "universe.rank_by=value", "universe.liquidity_days=60"]
        flags = [word for setting in top + list(settings) for word in ("--set", setting)]
        runs = [measure(INDABA, "replay", "--daily", prices, "--out", work / "run", *flags) for _ in range(5)]
        return [statistics.median(figures) for figures in zip(*runs)]

    for policy in "policy.kind=paper", "policy.kind=cost_aware":
        fixed, _ = median_run(policy, "universe.stale_days=0")
        ranked, memory = median_run(policy, "universe.rerank_days=63")
        _, early_memory = median_run(policy, "universe.rerank_days=63", "data.to=2014-12-31")
        print(f"top 100 each quarter against a fixed 100, {policy}: {ranked:.2f} s / {fixed:.2f} s",
              f"= {ranked / fixed:.2f}; {memory:.0f} MB, and {early_memory:.0f} MB for the first two years")
    return None


def run_until(case, ready, *settings):
    """Seconds from starting the services until their status is `ready`. Then it kills them."""
    start = time.perf_counter()
    command = [INDABAD, "run", "--config", case, "--state", case.parent / "state", *settings]
    ask = [INDABAD, "status", "--config", case, "--json", "--timeout", "0.05"]
    with subprocess.Popen(command, **QUIET) as services:
        try:
            while services.poll() is None and time.perf_counter() - start < 120:
                said = subprocess.run(ask, capture_output=True, check=False)
                if said.stdout and ready(json.loads(said.stdout)):
                    return time.perf_counter() - start
            sys.exit("the services never became ready")
        finally:
            services.kill()


def restart(work):
    case = generate(work / "restart", 2 * YEAR_DAYS)
    run_until(case, lambda status: status["stored_sequence"] >= YEAR_DAYS * EVENTS_A_DAY)
    times = [run_until(case, lambda status: status["healthy"], "--set", "feed.speed=1") for _ in range(5)]
    print(f"restart after SIGKILL with a year of history, until healthy: slowest of 5 {max(times):.2f} s")


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        for benchmark in replay_against_pandas, growth_with_history, changing_universe, restart:
            if benchmark.__name__ in sys.argv or len(sys.argv) == 1:
                benchmark(Path(scratch))
