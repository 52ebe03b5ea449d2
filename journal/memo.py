"""Results that a live page would otherwise work out again at every entry."""

from collections.abc import Callable, Hashable
from typing import Any, TypeVar

T = TypeVar("T")


class Memo:
    """For a result that needs more to be made than its key can hold."""

    def __init__(self, limit: int) -> None:
        self._limit = limit
        self._known: dict[Hashable, Any] = {}

    def get(self, key: Hashable, work_out: Callable[..., T], *arguments: Any) -> T:
        found: T | None = self._known.get(key)
        if found is None:
            if len(self._known) >= self._limit:
                self._known.clear()
            found = self._known[key] = work_out(*arguments)
        return found
