"""The tests hold the package to the programs, which they expect in $INDABA_BIN_DIR or the checkout's build/bin."""

import os
import subprocess
from pathlib import Path

import pandas as pd
import pytest

ROOT = Path(__file__).resolve().parents[2]
PROGRAMS = Path(os.environ.get("INDABA_BIN_DIR", ROOT / "build/bin"))


@pytest.fixture(scope="session")
def root():
    return ROOT


@pytest.fixture(scope="session")
def programs():
    return PROGRAMS


@pytest.fixture(scope="session")
def program():
    """Runs `indaba`, and gives what it printed."""

    def run(*words, status=0):
        done = subprocess.run([PROGRAMS / "indaba", *map(str, words)], capture_output=True, text=True, timeout=120)
        assert done.returncode == status, done.stderr
        return done.stdout if status == 0 else done.stderr

    return run


@pytest.fixture(scope="session")
def market(program, tmp_path_factory):
    """A folder with bars.csv, daily.csv and case.toml."""
    folder = tmp_path_factory.mktemp("market")
    program("generate", "--out", folder, "--days", 70, "--stocks", 5)
    return folder


@pytest.fixture
def daily(market):
    return pd.read_csv(market / "daily.csv", parse_dates=["date"])


@pytest.fixture
def bars(market):
    """The first three days."""
    frame = pd.read_csv(market / "bars.csv")
    frame = frame[frame.time < "2024-01-11"].copy()
    frame["time"] = pd.to_datetime(frame.time, utc=True).dt.tz_convert("Africa/Johannesburg")
    return frame
