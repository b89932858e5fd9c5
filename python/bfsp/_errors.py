"""What bfsp raises and warns of."""

import inspect
import warnings
from collections.abc import Iterable


class InputError(ValueError):
    """The input or a setting cannot be used.

    >>> import bfsp
    >>> try:
    ...     bfsp.read(b"job;cut\\nframe;1.200\\n")
    ... except bfsp.InputError as error:
    ...     error.place, error.keyword
    ('<bytes>, line 2, column B ("cut")', 'decimal_mark')
    """

    place: str
    """The file and the cell, or the argument. Empty if the cause names it."""
    cause: str
    """What is wrong."""
    keyword: str | None
    """The keyword argument that may settle it; None if only a change to the data can."""

    def __init__(
        self, place: str, cause: str, keyword: str | None = None, advice: str = ""
    ) -> None:
        super().__init__(place, cause, keyword, advice)
        self.place, self.cause, self.keyword = place, cause, keyword

    def __str__(self) -> str:
        place, cause, _, advice = self.args
        return "; ".join(filter(None, [f"{place}: {cause}" if place else cause, advice]))


class InputWarning(UserWarning):
    """The input was read in a way that may not be the one meant, or a run had trouble."""


def warn(messages: Iterable[str]) -> None:
    """Warns at the line that called into this package."""
    level, frame = 1, inspect.currentframe()
    while frame is not None and frame.f_globals.get("__package__") == __package__:
        level, frame = level + 1, frame.f_back
    for message in messages:
        warnings.warn(message, InputWarning, stacklevel=level)
