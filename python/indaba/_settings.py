"""Python's values as the programs' `--set key=value`."""

import datetime
import json
import os
from collections.abc import Iterable, Iterator, Mapping
from typing import Any

import numpy as np

from ._errors import InputError

Settings = Mapping[str, Any]
Rules = Mapping[str, str | Mapping[str, Any]]


def dotted(settings: Settings | None, prefix: str = "") -> Iterator[tuple[str, Any]]:
    """Each key and value, with tables such as `{"policy": {"kind": ...}}` opened."""
    if settings is None:
        return
    if not isinstance(settings, Mapping):
        raise InputError(f"expected a dict of keys and values, not {type(settings).__name__}")
    for key, value in settings.items():
        if not isinstance(key, str) or "=" in key:
            raise InputError(f"{key!r} is not a key; one looks like 'policy.kind'")
        if isinstance(value, Mapping):
            yield from dotted(value, f"{prefix}{key}.")
        else:
            yield prefix + key, value


def rule_settings(rules: Rules | None) -> dict[str, Any]:
    """A formula alone is a score."""
    if rules is None:
        return {}
    if not isinstance(rules, Mapping):
        raise InputError("rules must be a dict of names and formulas, such as {'fade': '-returns'}")
    tables = {name: {"score": rule} if isinstance(rule, str) else rule for name, rule in rules.items()}
    return dict(dotted(tables, "rules."))


def spelt(key: str, value: Any, in_list: bool = False) -> str:
    """The value as it would follow `--set key=`."""
    if isinstance(value, np.datetime64):
        value = value.astype("datetime64[us]")
    if isinstance(value, np.generic):
        value = value.item()
    if isinstance(value, bool):
        return "true" if value else "false"
    if isinstance(value, (int, float)):
        return repr(value)
    if isinstance(value, datetime.date):
        return value.isoformat().partition("T00:00:00")[0]
    if isinstance(value, (str, os.PathLike)):
        text = os.fsdecode(value)
        return json.dumps(text, ensure_ascii=False) if in_list else text
    if isinstance(value, Iterable) and not isinstance(value, (bytes, Mapping)):
        items = sorted(value) if isinstance(value, (set, frozenset)) else value
        return "[" + ", ".join(spelt(key, item, in_list=True) for item in items) + "]"
    raise InputError(f"{key} cannot be set to {value!r}")


def whole(**numbers: Any) -> dict[str, int]:
    """Checks arguments that count something, so that a bad one is an InputError that names it."""
    for name, number in numbers.items():
        most = 1024 if name == "jobs" else 2**31 - 1
        if not isinstance(number, (int, np.integer)) or isinstance(number, bool) or not 0 <= number <= most:
            raise InputError(f"{name} must be a whole number from 0 to {most:,}, not {number!r}")
    return {name: int(number) for name, number in numbers.items()}


def real(name: str, number: Any) -> float:
    if not isinstance(number, (int, float, np.integer, np.floating)) or not np.isfinite(float(number)):
        raise InputError(f"{name} must be a number, not {number!r}")
    return float(number)
