"""Figures as plain values, which also read as the program's text."""

import html
import json
from collections.abc import Iterator, Mapping
from typing import Any


class Result(Mapping[str, Any]):
    """The program's JSON as a read-only dict of plain values, whose keys are attributes too.

    Printed, it is the program's text.

    >>> result = Result('{"p_value": 0.04}', "An edge.")
    >>> result.p_value, result["p_value"], dict(result), str(result)
    (0.04, 0.04, {'p_value': 0.04}, 'An edge.')
    """

    def __init__(self, figures: str, text: str) -> None:
        self._figures: dict[str, Any] = json.loads(figures)
        self._text = text.rstrip()

    def __getitem__(self, key: str) -> Any:
        return self._figures[key]

    def __iter__(self) -> Iterator[str]:
        return iter(self._figures)

    def __len__(self) -> int:
        return len(self._figures)

    def __getattr__(self, name: str) -> Any:
        if name.startswith("_") or name not in self._figures:
            raise AttributeError(f"{type(self).__name__} has no figure {name!r}")
        return self._figures[name]

    def __dir__(self) -> list[str]:
        return [*super().__dir__(), *self._figures]

    def __repr__(self) -> str:
        return self._text


def framed(page: str, title: str) -> str:
    """A whole page for a notebook's cell. In a frame of its own, neither's styles reach the other."""
    page = page.replace(' href="#', ' href="about:srcdoc#')  # Or a link would load the notebook into the frame.
    return (
        f'<iframe title="{title}" sandbox srcdoc="{html.escape(page)}" '
        'style="width:100%;height:44rem;border:0;resize:vertical"></iframe>'
    )
