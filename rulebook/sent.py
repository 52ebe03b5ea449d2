"""What every command has, whatever it does."""

import re
from typing import Any, ClassVar
from uuid import UUID

import msgspec
from msgspec import Struct

from rulebook.fields import Moment, PlaceId, Prose, Signature
from rulebook.text import Text


def snake_case(name: str) -> str:
    return re.sub("(?<!^)(?=[A-Z])", "_", name).lower()


class Sent(
    Struct,
    frozen=True,
    kw_only=True,
    omit_defaults=True,
    forbid_unknown_fields=True,
    tag_field="type",
    tag=snake_case,
    rename={"from_": "from"},
):
    title: ClassVar[Text]
    # Who may sign it.
    roles: ClassVar[tuple[str, ...]] = ("dispatcher",)
    # A report of fact, which `deviation` can get into the book although it is refused.
    is_fact: ClassVar[bool] = False
    # Its phrase is said to a driver or supervisor, who repeats it.
    is_spoken: ClassVar[bool] = False
    # Its `order` is the number of a new order.
    issues_order: ClassVar[bool] = False

    id: UUID | None = None
    time: Moment | None = None
    note: Prose | None = None
    confirmed: bool = False
    oral: Signature | None = None
    deviation: Prose | None = None
    at: PlaceId | None = None

    @property
    def type(self) -> str:
        return str(self.__struct_config__.tag)


def as_data(command: Sent) -> dict[str, Any]:
    data: dict[str, Any] = msgspec.json.decode(msgspec.json.encode(command))
    return data
