"""Reading scenario files."""

from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import Annotated, Any

import msgspec

from dispatch.crew import own_dispatchers
from dispatch.files.railway import read_railway
from dispatch.files.source import Source
from dispatch.files.timetable import read_timetable
from dispatch.files.yaml_text import Document, documents
from rulebook.fields import Signature, Staffing
from rulebook.layout import Layout, Plain
from rulebook.timetable import Timetable
from rulebook.typed import shape_of, typed

MAX_WAIT = 10 * 365 * 24 * 60


class Header(Plain, frozen=True, kw_only=True):
    name: str
    railway: str
    steps: list[dict[str, Any]]
    timetable: str | None = None
    staffing: dict[str, Staffing] = {}
    duty: dict[Signature, list[str]] = {}


class Wait(Plain, frozen=True, kw_only=True):
    wait: Annotated[float, msgspec.Meta(ge=0, le=MAX_WAIT)]


class Action(Plain, frozen=True, kw_only=True, rename={"label": "as"}):
    by: Signature
    do: str
    label: str | None = None
    ack: bool = True
    refused: str | list[str] = []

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
        table = header.timetable and Source.at(path.parent / header.timetable)
        timetable = read_timetable(table, layout) if table else None
        yield Scenario(str(path), header.name, layout, timetable, duty, steps)


def _layout(document: Document, header: Header, path: Path) -> Layout:
    railway = path.parent / header.railway
    if not railway.is_file():
        raise document.error(("railway",), f"{railway} finns inte", f"There is no file {railway}")
    layout = read_railway(Source.at(railway))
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
    own = {"by", "do", "as", "ack", "refused"}
    fields = {key: value for key, value in data.items() if key not in own}
    try:
        if "wait" in data:
            return Step(document.line(where), msgspec.convert(data, Wait, strict=False), {})
        given = {key: value for key, value in data.items() if key in own}
        action = msgspec.convert(typed(given, shape_of(Action)), Action)
    except msgspec.ValidationError as error:
        raise document.invalid(error, where) from None
    return Step(document.line(where), action, fields)
