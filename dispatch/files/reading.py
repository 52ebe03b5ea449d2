"""What a reader is given besides the file, and what it keeps on the way."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from datetime import date

from dispatch.files.account import Account
from dispatch.files.places import PlaceNames
from rulebook.layout import Layout


@dataclass(frozen=True, slots=True)
class Reading:
    layout: Layout | None
    names: PlaceNames
    # The user's word on what a column is, by its heading or its letter.
    columns: Mapping[str, str]
    # The day that matters most, where a calendar is too long to be kept whole.
    around: date
    account: Account = field(default_factory=Account)
