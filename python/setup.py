"""Builds the compiled part of the package with the project's own CMake files.

CMAKE_ARGS holds further options for CMake.
"""

import os
import re
import shlex
import subprocess
import sys
from pathlib import Path

from setuptools import Extension, setup
from setuptools.command.build_ext import build_ext

ROOT = Path(__file__).resolve().parents[1]


class CMakeBuild(build_ext):  # type: ignore[misc]
    def build_extension(self, extension: Extension) -> None:
        # Where ./run builds too: ccache then sees the same paths in any clone.
        tree = ROOT / "build"
        site = Path(self.get_ext_fullpath(extension.name)).resolve().parents[1]
        options = ["-DINDABA_PYTHON=ON", f"-DPython_EXECUTABLE={sys.executable}"]
        options += shlex.split(os.environ.get("CMAKE_ARGS", ""))
        jobs = str(len(os.sched_getaffinity(0)))
        try:
            cmake("-S", ROOT, "-B", tree, "-G", "Ninja", "--log-level=WARNING", *options)
            cmake("--build", tree, "--target", "python_module", "--parallel", jobs)
            cmake("--install", tree, "--component", "python", "--prefix", site, "--strip")
        finally:
            # The tree must go on building the programs when this interpreter is gone.
            cmake("-S", ROOT, "-B", tree, "--log-level=WARNING", "-DINDABA_PYTHON=OFF", "-UPython_*", "-U_Python_*")


def cmake(*arguments: str | Path) -> None:
    subprocess.run(["cmake", *arguments], check=True)


def version() -> str:
    project = ROOT / "CMakeLists.txt"
    found = project.exists() and re.search(r"project\(indaba VERSION (\S+)", project.read_text(encoding="utf-8"))
    if not found:
        sys.exit("the package is built from Indaba's whole repository, and this folder is not in one")
    return found[1]


setup(version=version(), ext_modules=[Extension("indaba._core", sources=[])], cmdclass={"build_ext": CMakeBuild})
