"""The command that reads ground motions."""

from collections.abc import Callable

COMMANDS: tuple[Callable[..., None], ...] = ()
