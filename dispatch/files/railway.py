"""The railway file."""

import logging
from collections.abc import Callable
from typing import Any

import msgspec

from dispatch.files.account import Account
from dispatch.files.archives import is_archive, is_old_workbook
from dispatch.files.railway_table import railway_table
from dispatch.files.source import InputError, Source
from dispatch.files.yaml_text import Document, documents
from rulebook.layout import Layout, Line, Place, faults
from rulebook.topology import Topology
from rulebook.typed import shape_of, typed

logger = logging.getLogger(__name__)


def read_railway(
    source: Source, name: str = "", warn: Callable[[InputError], object] = logger.warning
) -> Layout:
    """`name` is for a table that gives none. `warn` is told of what a table has left out."""
    is_workbook = is_archive(source) or is_old_workbook(source)
    if is_workbook or source.name.lower().endswith((".csv", ".tsv", ".txt")):
        account = Account()
        layout = layout_from(railway_table(source, name, account))
        for notice in account.notices():
            warn(notice)
        return layout
    found = list(documents(source))
    if len(found) != 1 or not isinstance(found[0].value, dict):
        raise source.error(
            1,
            "Filen ska innehålla en järnväg, med name, places och lines",
            "The file must hold one railway, with name, places and lines",
        )
    return layout_from(found[0])


def layout_from(document: Document) -> Layout:
    data: dict[str, Any] = typed(document.value, shape_of(Layout))
    places = data.get("places")
    # Place by place first, since an error inside a mapping does not say which key it is under.
    for key, place in places.items() if isinstance(places, dict) else ():
        try:
            msgspec.convert(place, Place)
        except msgspec.ValidationError as error:
            raise document.invalid(error, ("places", key), Place) from None
    lines = data.get("lines")
    for index, line in enumerate(lines) if isinstance(lines, list) else ():
        if isinstance(line, dict) and isinstance(own := line.get("places"), list) and len(own) < 2:
            raise document.error(
                ("lines", index),
                "En linje ska ha minst två platser",
                "A line must have at least two places",
            )
        try:
            msgspec.convert(line, Line)
        except msgspec.ValidationError as error:
            raise document.invalid(error, ("lines", index), Line) from None
    try:
        layout = msgspec.convert(data, Layout)
    except msgspec.ValidationError as error:
        raise document.invalid(error, (), Layout) from None
    for path, text in faults(layout):
        raise document.error(path, *text)
    for way in Topology(layout, {}).ambiguous:
        span = layout.span(way)
        raise document.error(
            ("places", way[1]),
            f"Mer än en bevakningssträcka skulle heta {span}: bevaka en driftplats på någon av dem",
            f"More than one section would be called {span}: staff a place on one of them",
        )
    return layout
