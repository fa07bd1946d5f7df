"""The commands that run campaigns."""

from collections.abc import Callable

COMMANDS: tuple[Callable[..., None], ...] = ()
