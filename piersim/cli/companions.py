"""The commands of the companion models."""

from collections.abc import Callable

COMMANDS: tuple[Callable[..., None], ...] = ()
