"""What corrosion does to a reinforced-concrete pier in an earthquake.

Public names load on first use, so that importing the package loads neither OpenSees nor pandas.
"""

from importlib import import_module
from typing import Any

from piersim.version import __version__

_HOMES = {
    "InputError": "errors",
    "ModelWarning": "errors",
    "Pier": "pier.description",
    "load_pier": "pier.file",
}

__all__ = ["__version__", *_HOMES]


def __getattr__(name: str) -> Any:
    if name not in _HOMES:
        raise AttributeError(f"module 'piersim' has no attribute {name!r}")
    return getattr(import_module(f"piersim.{_HOMES[name]}"), name)


def __dir__() -> list[str]:
    return sorted(__all__)
