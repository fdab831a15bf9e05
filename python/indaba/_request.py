"""What the calls that read prices have in common: their data, their configuration and their messages."""

import os
import sys
import warnings
from collections.abc import Callable, Iterable
from pathlib import Path
from typing import Any, TypeAlias, TypeVar

import pandas as pd

from . import _core
from ._errors import DataWarning, InputError, in_python_words
from ._frame_file import RowNames, hold_frame, path_for
from ._progress import watched
from ._settings import Rules, Settings, dotted, rule_settings, spelt

PathLike: TypeAlias = str | os.PathLike[str]
Data: TypeAlias = PathLike | pd.DataFrame | pd.Series

_Value = TypeVar("_Value")

_FILE_KEYS = ("data.daily", "data.bars", "data.actions", "data.signals", "universe.members", "riskfree.file")
_PRICE_ROLES = ("daily", "bars", "data")


class Request:
    """A configuration, in which frames stand for files. `data` goes over `settings`, and those over `config`."""

    def __init__(
        self, config: PathLike | None, settings: Settings | None, rules: Rules | None = None, **data: Data | None
    ) -> None:
        self.rows = RowNames()
        self._frames: dict[str, pd.DataFrame | pd.Series] = {}
        values = dict(dotted(settings)) | rule_settings(rules)
        values |= {f"data.{role}": given for role, given in data.items() if given is not None}
        for key in _FILE_KEYS:
            # An empty path takes back the configuration's.
            if not isinstance(values.get(key), (str, type(None))) or values.get(key):
                values[key] = self.path(key.removeprefix("data."), values[key])
        overrides = [f"{key}={spelt(key, value)}" for key, value in values.items() if value is not None]
        try:
            self.config = _core.Config(
                "" if config is None else path_of("config", config), list(map(encoded, overrides))
            )
        except InputError as error:
            raise InputError(str(error).removeprefix("--set: ")) from None

    def path(self, role: str, given: Data) -> str:
        """Where the readers will find it."""
        if not isinstance(given, (pd.DataFrame, pd.Series)):
            return path_of(role, given, "a path or a data frame")
        self._frames[role] = given
        return path_for(role)

    def run(self, work: Callable[[_core.Watch], _Value], progress: bool | None) -> _Value:
        """Does the work, and words its InputError by the frames' rows."""

        def hold_and_work(watch: _core.Watch) -> _Value:
            for role, frame in self._frames.items():
                may_be_closes = role in _PRICE_ROLES and not self.config.names_columns
                self.rows.add(role, frame.index, hold_frame(watch, self.config, role, frame, may_be_closes))
            return work(watch)

        try:
            return watched(hold_and_work, progress)
        except InputError as error:
            raise InputError(self.rows.named(in_python_words(str(error)))) from None

    def warn(self, notes: Iterable[str]) -> None:
        """What was only inferred is no warning."""
        warn(self.rows.named(in_python_words(note)) for note in notes if not note.startswith("inferred: "))


def encoded(text: str) -> bytes:
    """A file's name that is not UTF-8 keeps its bytes."""
    try:
        return os.fsencode(text)
    except UnicodeError:
        raise InputError(f"{text!a} is not valid text") from None


def path_of(name: str, given: Any, wanted: str = "a path") -> str:
    if not isinstance(given, (str, os.PathLike)):
        raise InputError(f"{name} must be {wanted}, not {type(given).__name__}")
    path = os.path.expanduser(os.fsdecode(given))
    if b"\0" in encoded(path):
        raise InputError(f"{name} must be {wanted}, and no path holds a null character")
    if not path:
        raise InputError(f"{name} must be {wanted}, and this one is empty")
    return str(Path(path).absolute())


def warn(messages: Iterable[str]) -> None:
    """Each warning points at the user's own line."""
    level, frame = 1, sys._getframe()
    while frame.f_back and frame.f_globals.get("__package__") == __package__:
        level, frame = level + 1, frame.f_back
    for message in messages:
        warnings.warn(message.removeprefix("warning: "), DataWarning, stacklevel=level)
