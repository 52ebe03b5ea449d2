"""What all records have in common."""

from functools import lru_cache
from typing import ClassVar

from msgspec import Struct

from rulebook.layout import Stretch


@lru_cache(maxsize=20_000)
def area_of(ends: Stretch) -> str:
    """The key of a section, whichever way it is named, or of a place."""
    return "|".join(sorted(ends))


class Record(
    Struct, frozen=True, kw_only=True, omit_defaults=True, tag_field="record", tag=True, gc=False
):
    """Stored under (group, key). A group is what the rules most often look up at once.

    The garbage collector does not track records, so none may be part of a cycle.
    """

    in_situation: ClassVar[bool] = True

    @property
    def address(self) -> tuple[str, str]:
        raise NotImplementedError
