"""What Indaba raises and warns of."""

import re

_FLAGS = re.compile(r"(?:^|(?<= ))--(bars|daily|vary|rank-by|fold|out)\b")


class InputError(ValueError):
    """Data, a setting or an argument that cannot be used. The message names the place and the cause."""

    __module__ = "indaba"


class DataWarning(UserWarning):
    """The data was repaired, or there is a doubt about it or about the run that it gave."""

    __module__ = "indaba"


def in_python_words(message: str) -> str:
    """The engine's message, with arguments in the place of the program's flags."""
    return _FLAGS.sub(lambda flag: flag[1].replace("-", "_") + "=", message.replace("--strict or ", ""))
