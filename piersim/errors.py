"""The errors and the warning that piersim raises on purpose."""

import difflib
import warnings
from collections.abc import Iterable


class InputError(ValueError):
    """Input that cannot be used. The message names the cause; a command exits with status 2."""


class AnalysisError(RuntimeError):
    """Valid input that could not be analysed or stored. A command exits with status 1."""


class ModelWarning(UserWarning):
    """A result was computed outside the range that its model was tested in."""


def warn(message: str) -> None:
    """Issue a `ModelWarning`."""
    warnings.warn(message, ModelWarning, stacklevel=3)


def suggestion(word: str, known: Iterable[str]) -> str:
    """The end of a message about an unknown word: the nearest known one, or all of them."""
    choices = sorted(known)
    near = difflib.get_close_matches(word.lower(), choices, n=1)
    return f"did you mean '{near[0]}'?" if near else f"expected one of {', '.join(choices)}"
