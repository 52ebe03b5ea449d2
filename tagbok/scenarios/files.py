"""Reading scenario files."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from datetime import datetime
from pathlib import Path
from typing import Annotated, Any, NamedTuple, TypeVar

import msgspec

from dispatch.crew import own_dispatchers
from dispatch.files.railway import read_railway
from dispatch.files.source import Source
from dispatch.files.timetable import read_timetable
from dispatch.files.yaml_text import Document, documents
from rulebook.fields import Moment, Signature, Staffing
from rulebook.identifiers import normal
from rulebook.layout import Layout, Plain, faults
from rulebook.timetable import Timetable
from rulebook.typed import shape_of, typed

T = TypeVar("T")

_HOLDER = re.compile("(former )?(supervisor|driver) (.+)")
LONGEST_SIGNATURE = 20
MAX_WAIT = 10 * 365 * 24 * 60


class Header(Plain, frozen=True, kw_only=True):
    name: str
    # A file's path, or the thing itself.
    railway: str | dict[str, Any]
    steps: list[dict[str, Any]]
    timetable: str | dict[str, Any] | None = None
    start: Moment | None = None
    staffing: dict[str, Staffing] = {}
    duty: dict[Signature, list[str]] = {}


class Holder(NamedTuple):
    role: str
    # A cause or a train.
    subject: str
    # They had the link before the latest.
    is_former: bool = False


class Wait(Plain, frozen=True, kw_only=True):
    wait: Annotated[float, msgspec.Meta(ge=0, le=MAX_WAIT)]


class Action(Plain, frozen=True, kw_only=True, rename={"label": "as"}):
    by: Annotated[str, msgspec.Meta(max_length=60, pattern=r"^[^|\x00-\x1f]+$")]
    do: str
    label: str | None = None
    ack: bool = True
    refused: str | list[str] = []
    doubted: str | list[str] | None = None

    @property
    def holder(self) -> Holder | None:
        """Whoever has a link, if it is one of them who acts."""
        found = _HOLDER.fullmatch(self.by)
        return Holder(found[2], normal(found[3]), bool(found[1])) if found else None

    @property
    def doubts(self) -> list[str]:
        """Those that it must be accepted with."""
        named = [self.doubted] if isinstance(self.doubted, str) else self.doubted or []
        return [rule for rule in named if rule != "none"]

    @property
    def expected(self) -> list[str]:
        return [self.refused] if isinstance(self.refused, str) else self.refused


@dataclass(frozen=True, slots=True)
class Step:
    line: int
    action: Action | Wait
    fields: dict[str, Any]


@dataclass(frozen=True, slots=True)
class Scenario:
    file: str
    name: str
    layout: Layout
    timetable: Timetable | None
    # Who is on duty at each place when it starts.
    duty: dict[str, str]
    steps: list[Step]
    start: datetime | None = None


def read_scenarios(path: Path) -> Iterator[Scenario]:
    source = Source.at(path)
    found = list(documents(source))
    if not found:
        raise source.error(1, "Filen har inga scenarier", "The file holds no scenarios")
    for document in found:
        try:
            header = msgspec.convert(document.value, Header)
        except msgspec.ValidationError as error:
            raise document.invalid(error) from None
        layout = _layout(document, header, path)
        duty = own_dispatchers(layout)
        for person, places in header.duty.items():
            _check_places(document, "duty", places, layout)
            duty |= dict.fromkeys(places, person)
        steps = [_step(document, index, data) for index, data in enumerate(header.steps)]
        timetable = _timetable(document, header, path, layout)
        yield Scenario(str(path), header.name, layout, timetable, duty, steps, header.start)


def _written_out(document: Document, key: str, value: dict[str, Any], kind: type[T]) -> T:
    try:
        return msgspec.convert(typed(value, msgspec.inspect.type_info(kind)), kind)
    except msgspec.ValidationError as error:
        raise document.invalid(error, (key,)) from None


def _timetable(document: Document, header: Header, path: Path, layout: Layout) -> Timetable | None:
    if isinstance(header.timetable, dict):
        return _written_out(document, "timetable", header.timetable, Timetable)
    return (
        read_timetable(Source.at(path.parent / header.timetable), layout)
        if header.timetable
        else None
    )


def _railway(document: Document, header: Header, path: Path) -> Layout:
    if isinstance(header.railway, dict):
        layout = _written_out(document, "railway", header.railway, Layout)
        for _, text in faults(layout):
            raise document.error(("railway",), *text)
        return layout
    railway = path.parent / header.railway
    if not railway.is_file():
        raise document.error(("railway",), f"{railway} finns inte", f"There is no file {railway}")
    return read_railway(Source.at(railway))


def _layout(document: Document, header: Header, path: Path) -> Layout:
    layout = _railway(document, header, path)
    _check_places(document, "staffing", list(header.staffing), layout)
    changed = {
        key: msgspec.structs.replace(layout.places[key], staffing=staffing)
        for key, staffing in header.staffing.items()
    }
    return msgspec.structs.replace(layout, places=layout.places | changed)


def _check_places(document: Document, key: str, places: list[str], layout: Layout) -> None:
    for place in places:
        if place not in layout.places:
            raise document.error((key,), f"Okänd plats: {place}", f"Unknown place: {place}")


def _step(document: Document, index: int, data: dict[str, Any]) -> Step:
    where = ("steps", index)
    own = {"by", "do", "as", "ack", "refused", "doubted"}
    fields = {key: value for key, value in data.items() if key not in own}
    try:
        if "wait" in data:
            return Step(document.line(where), msgspec.convert(data, Wait, strict=False), {})
        given = {key: value for key, value in data.items() if key in own}
        action = msgspec.convert(typed(given, shape_of(Action)), Action)
    except msgspec.ValidationError as error:
        raise document.invalid(error, where) from None
    if len(action.by) > LONGEST_SIGNATURE and not action.holder:
        raise document.error(where, "by: för långt för en signatur", "by: too long for a signature")
    return Step(document.line(where), action, fields)
