"""The rules, with a folder for each subject. A module registers its own when it is imported."""

import pkgutil
from importlib import import_module


def load() -> None:
    for module in pkgutil.walk_packages(__path__, f"{__name__}."):
        import_module(module.name)
