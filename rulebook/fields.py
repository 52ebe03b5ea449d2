"""The value types of commands and files, with their limits."""

from datetime import datetime
from typing import Annotated, Literal

from msgspec import Meta

MAX_TEXT = 2000
MAX_PLACES = 5000
MAX_NUMBER = 2**53 - 1

# The bar separates the parts of a key, so no name may hold one.
_ONE_LINE = r"^[^|\x00-\x1f\x7f]+$"

# The title tells a form which control suits the field, and the engine how to read its spelling.
PlaceId = Annotated[str, Meta(max_length=20, pattern=_ONE_LINE, title="place")]
TrainId = Annotated[str, Meta(max_length=20, pattern=_ONE_LINE, title="train")]
CauseId = Annotated[str, Meta(max_length=40, pattern=_ONE_LINE, title="cause")]
OrderId = Annotated[str, Meta(max_length=20, pattern=_ONE_LINE, title="order")]
Signature = Annotated[str, Meta(max_length=20, pattern=_ONE_LINE, title="signature")]
Track = Annotated[str, Meta(max_length=40, pattern=_ONE_LINE, title="track")]
Label = Annotated[str, Meta(max_length=40, pattern=_ONE_LINE)]
Name = Annotated[str, Meta(min_length=1, max_length=120)]
Prose = Annotated[str, Meta(min_length=1, max_length=MAX_TEXT, title="prose")]
EntryNumber = Annotated[int, Meta(ge=0, le=MAX_NUMBER, title="entry")]
Moment = Annotated[datetime, Meta(tz=True)]
Kilometre = Annotated[float, Meta(ge=-10_000, le=100_000)]
Minutes = Annotated[int, Meta(ge=0, le=24 * 60)]
Metres = Annotated[int, Meta(ge=1, le=100_000)]
Speed = Annotated[int, Meta(ge=1, le=400)]

Labels = Annotated[tuple[Label, ...], Meta(max_length=100)]
Trains = Annotated[tuple[TrainId, ...], Meta(max_length=100)]
Tracks = Annotated[tuple[Track, ...], Meta(max_length=100)]
# Places on the way, where more than one way joins two places.
Via = Annotated[tuple[PlaceId, ...], Meta(max_length=100)]

Staffing = Literal["staffed", "unstaffed", "closed"]
Mode = Literal["local", "remote"]
System = Literal["M", "H", "S"]
Role = Literal["dispatcher", "controller", "auditor", "administrator"]
Places = Annotated[tuple[PlaceId, ...], Meta(max_length=MAX_PLACES)]
