"""Modules that have moved since a release, under their old names."""

import sys
from importlib import import_module
from importlib.machinery import ModuleSpec
from types import ModuleType
from typing import Any

_CHAPTERS = {
    "blocks": "measures sites works starts lifting",
    "general": "exchanges notes review",
    "orders": "deliveries traffic speed reports emergency",
    "setup": "restore",
    "staffing": "unstaffing restaffing closing",
    "trains": "holds clear authority recall out_and_in line_block turnback",
}
MOVED = {
    **{
        f"rulebook.chapters.{name}": f"rulebook.chapters.{folder}.{name}"
        for folder, names in _CHAPTERS.items()
        for name in names.split()
    },
    "rulebook.chapters.order_scope": "rulebook.chapters.orders.scope",
    "rulebook.chapters.order_text": "rulebook.chapters.orders.wording",
    **{
        f"rulebook.{name}": f"rulebook.views.{name}"
        for name in ("forecast", "overview", "situation", "todo")
    },
    "journal.audit": "audit",
    **{
        f"journal.audit.{name}": f"audit.{name}"
        for name in ("archive", "following", "spreadsheet", "views")
    },
    "dispatch.desk.cards": "dispatch.desk.screen",
    "dispatch.desk.trains": "dispatch.desk.traffic",
    "dispatch.past": "audit.past",
}
# A released name in a module that has become a folder.
NAMES = {("rulebook.chapters.orders", "next_number"): "rulebook.chapters.orders.issuing"}


class _OldNames:
    """Finds an old name, and gives the very module that has the new one."""

    def find_spec(self, name: str, *_: object) -> ModuleSpec | None:
        return ModuleSpec(name, self) if name in MOVED else None  # type: ignore[arg-type]

    def create_module(self, spec: ModuleSpec) -> None:
        return None

    def exec_module(self, module: ModuleType) -> None:
        sys.modules[module.__name__] = import_module(MOVED[module.__name__])


def moved_name(module: str, name: str) -> Any:
    if (module, name) not in NAMES:
        raise AttributeError(f"module {module!r} has no attribute {name!r}")
    return getattr(import_module(NAMES[module, name]), name)


def install() -> None:
    sys.meta_path.insert(0, _OldNames())
