"""The commands that analyse one pier."""

from collections.abc import Callable

COMMANDS: tuple[Callable[..., None], ...] = ()
