"""The package as users get it: from a wheel, from a git URL, and in the tour."""

import json
import os
import subprocess
import sys
import venv

import nbclient
import nbformat
import pytest

EXAMPLE = """
import importlib.resources, matplotlib, sys
matplotlib.use("agg")
import indaba, pandas as pd

prices = pd.read_csv("jse.csv")
run = indaba.backtest(daily=prices, rules={"fade": "-delta(close, n) / close"},
                      settings={"policy.kind": "cost_aware"})
run.account.equity.plot()
print(run.analyze())

import indaba.live, indaba.v1.learner_pb2
assert indaba.__file__.startswith(sys.prefix) and (importlib.resources.files(indaba) / "py.typed").is_file()
"""


def assert_runs_the_example(requirement, market, program, folder):
    """In a new environment outside the checkout, which has only what Debian installs."""
    venv.create(folder / "env", system_site_packages=True)
    python = folder / "env/bin/python"
    clean = {name: value for name, value in os.environ.items() if name != "PYTHONPATH"}
    install = [python, "-m", "pip", "install", "--quiet", "--no-index", "--no-build-isolation", requirement]
    subprocess.run(install, check=True, env=clean, cwd=folder)
    (folder / "jse.csv").write_bytes((market / "daily.csv").read_bytes())
    printed = subprocess.run(
        [python, "-c", EXAMPLE], check=True, env=clean, cwd=folder, stdout=subprocess.PIPE, text=True
    )

    settings = ["--set", "rules.fade.score=-delta(close, n) / close", "--set", "policy.kind=cost_aware"]
    program("replay", "--daily", folder / "jse.csv", "--out", folder / "backtest", *settings)
    verdict = program("analyze", folder / "backtest")
    assert printed.stdout.strip() and verdict.startswith(printed.stdout.strip())


def test_the_wheel_runs_the_example(root, market, program, tmp_path):
    (wheel,) = (root / "build/wheel").glob("indaba-*.whl")
    assert_runs_the_example(wheel, market, program, tmp_path)


def test_an_install_from_a_git_url_runs_the_example(root, market, program, tmp_path):
    if not (root / ".git").exists():
        pytest.skip("this is not a git checkout")
    assert_runs_the_example(f"git+{root.as_uri()}#subdirectory=python", market, program, tmp_path)


def test_the_tour_is_committed_without_outputs_and_finds_only_the_planted_edge(root, tmp_path, monkeypatch):
    tour = nbformat.read(root / "examples/tour.ipynb", as_version=4)
    code = [cell for cell in tour.cells if cell.cell_type == "code"]
    assert not any(cell.outputs or cell.execution_count for cell in code)

    kernel = tmp_path / "kernels/tested"
    kernel.mkdir(parents=True)
    argv = [sys.executable, "-m", "ipykernel_launcher", "-f", "{connection_file}"]
    (kernel / "kernel.json").write_text(json.dumps({"argv": argv, "display_name": "tested", "language": "python"}))
    monkeypatch.setenv("JUPYTER_PATH", str(tmp_path))
    monkeypatch.setenv("IPYTHONDIR", str(tmp_path))
    check = "gain = lambda each: each.account.equity.iloc[-1] / each.account.equity.iloc[0] - 1\n"
    tour.cells.append(nbformat.v4.new_code_cell(check + "assert gain(run) > 0.5 and gain(control) < 0.05"))
    nbclient.NotebookClient(
        tour, timeout=300, kernel_name="tested", resources={"metadata": {"path": tmp_path}}
    ).execute()

    shown = [kind for cell in code for output in cell.outputs for kind in output.get("data", {})]
    assert shown.count("image/png") == 2
    assert sum("<iframe" in str(cell.outputs) for cell in code) == 2
