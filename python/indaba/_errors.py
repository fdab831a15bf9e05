"""What Indaba raises and warns of."""


class InputError(ValueError):
    """Data, a setting or an argument that cannot be used. The message names the place and the cause."""

    __module__ = "indaba"


class DataWarning(UserWarning):
    """The data was repaired, or there is a doubt about it or about the run that it gave."""

    __module__ = "indaba"
