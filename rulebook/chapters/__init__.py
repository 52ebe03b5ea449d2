"""The rules, with a folder for each subject. A module registers its own when it is imported."""

import pkgutil
from importlib import import_module


def load() -> None:
    names = [module.name for module in pkgutil.walk_packages(__path__, f"{__name__}.")]
    # Listeners are heard in this order, and `field` looks at what all the others have drafted.
    for name in sorted(names, key=lambda name: name.startswith(f"{__name__}.field")):
        import_module(name)
