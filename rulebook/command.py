"""The base of all commands, their register, and reading one from plain data."""

import re
import unicodedata
from collections.abc import Iterator, Mapping
from datetime import UTC, date, datetime
from functools import cache
from typing import Any

import msgspec

from rulebook.case import Case
from rulebook.fields import Moment, PlaceId, TrainId
from rulebook.identifiers import is_one_number, normal, unlabelled
from rulebook.sent import Sent, snake_case
from rulebook.sent import as_data as as_data  # A released name.
from rulebook.text import Text
from rulebook.typed import literals, shape_of, title_of

NAMES = ("place", "train", "order", "cause", "track", "signature")
MAX_DEPTH = 8
YEARS = range(1990, 2200)
_UNPRINTABLE = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\x7f\ud800-\udfff\u202a-\u202e\u2066-\u2069]")

# The first spares most calls the slow test for the second.
_MAPPINGS = (dict, Mapping)

COMMANDS: dict[str, type["Command"]] = {}


class Command(Sent, frozen=True, kw_only=True):
    """Each subclass with a `title` is a command; its type is its name in snake case."""

    def __init_subclass__(cls) -> None:
        if "title" in vars(cls):
            COMMANDS[snake_case(cls.__name__)] = cls

    def judge(self, case: Case) -> None:
        """Name every rule broken, and draft what would change."""
        raise NotImplementedError


class TrainCommand(Command, frozen=True, kw_only=True):
    train: TrainId
    from_: PlaceId
    to: PlaceId


class MalformedError(ValueError):
    def __init__(self, fields: dict[str, Text]) -> None:
        super().__init__("; ".join(f"{name}: {text.en}" for name, text in fields.items()))
        self.fields = fields


@cache
def fields_of(kind: type[Command]) -> dict[str, msgspec.structs.FieldInfo]:
    return {field.encode_name: field for field in msgspec.structs.fields(kind)}


@cache
def names_in(kind: type[Command]) -> list[tuple[str, str]]:
    """The attributes that hold one or more names, each with what it names."""
    titles = ((field.name, title_of(shape_of(field.type))) for field in fields_of(kind).values())
    return [(name, title) for name, title in titles if title in NAMES]


def is_same(command: Command, stored: Mapping[str, Any]) -> bool:
    """Whether an entry holds this command. It holds the names as the book spells them."""
    kind = type(command)
    names = {key for key, field in fields_of(kind).items() if field.name in dict(names_in(kind))}

    def plain(data: Mapping[str, Any]) -> dict[str, Any]:
        return {
            key: [
                normal(unlabelled(each)) for each in ([value] if isinstance(value, str) else value)
            ]
            if key in names
            else value
            for key, value in data.items()
        }

    return plain(as_data(command)) == plain(stored)


def parse(data: object) -> Command:
    """Raises MalformedError with every field that is wrong."""
    if not isinstance(data, _MAPPINGS):
        raise MalformedError({"body": Text("Ska vara ett JSON-objekt", "Must be a JSON object")})
    name = data.get("type")
    if not isinstance(name, str) or name not in COMMANDS:
        raise MalformedError({"type": Text("Okänt kommando", "Unknown command")})
    kind = COMMANDS[name]
    errors: dict[str, Text] = {}
    clean: dict[str, object] = {}
    # No list, and no character that could be invisible.
    is_plain = True
    for key, value in data.items():
        if type(value) is str and value.isascii() and value.isprintable():
            clean[key] = value.strip()
        elif type(value) is int or type(value) is bool:
            clean[key] = value
        else:
            is_plain = False
            try:
                clean[key] = _cleaned(value, MAX_DEPTH)
            except MalformedError as error:
                errors[key] = error.fields[""]
    try:
        command = msgspec.convert(clean, kind)
    except msgspec.ValidationError:
        raise MalformedError(dict(_field_errors(kind, clean)) | errors) from None
    if not is_plain:
        _check_names(command, errors)
    elif _dated_fields(kind).isdisjoint(clean):
        return command
    in_utc = {}
    for key in clean.keys() & _dated_fields(kind):
        value = getattr(command, key)
        if value is not None and value.year not in YEARS:
            errors[key] = Text("Årtalet är orimligt", "The year is out of range")
        elif isinstance(value, datetime):
            in_utc[key] = value.astimezone(UTC)
    if errors:
        raise MalformedError(errors)
    return msgspec.structs.replace(command, **in_utc) if in_utc else command


def _check_names(command: Command, errors: dict[str, Text]) -> None:
    for attribute, _ in names_in(type(command)):
        value = getattr(command, attribute)
        if not value:
            continue
        if not (normal(value) if isinstance(value, str) else all(map(normal, value))):
            errors[attribute.rstrip("_")] = Text(
                "Har bara osynliga tecken", "Has only invisible characters"
            )
        elif attribute == "trains" and not all(map(is_one_number, value)):
            errors[attribute] = Text(
                "Skriv bara tågnummer, utan mellanslag i och med komma emellan",
                "Give only train numbers, each by itself and with no space in it",
            )


@cache
def _dated_fields(kind: type[Command]) -> set[str]:
    dated = (Moment, Moment | None, date, date | None)
    return {name for name, field in fields_of(kind).items() if field.type in dated}


def _cleaned(value: object, depth: int) -> object:
    """Text is trimmed and composed."""
    if isinstance(value, str):
        if _UNPRINTABLE.search(value):
            raise MalformedError({"": Text("Innehåller styrtecken", "Contains control characters")})
        return unicodedata.normalize("NFC", value).strip()
    if not isinstance(value, (dict, list, tuple)):
        return value
    if not depth:
        raise MalformedError({"": Text("För djupt nästlat", "Nested too deeply")})
    if isinstance(value, dict):
        return {_cleaned(key, 0): _cleaned(item, depth - 1) for key, item in value.items()}
    return [_cleaned(item, depth - 1) for item in value]


def _field_errors(kind: type[Command], data: dict[str, Any]) -> Iterator[tuple[str, Text]]:
    fields = fields_of(kind)
    for name in sorted(data.keys() - fields.keys() - {"type"}):
        yield name.encode(errors="replace").decode()[:60], Text("Okänt fält", "Unknown field")
    for name, field in fields.items():
        if data.get(name) in (None, "") and field.required:
            yield name, Text("Måste anges", "Required")
        elif name in data:
            try:
                msgspec.convert(data[name], field.type)
            except msgspec.ValidationError as error:
                yield name, explain(error, field.type)


_KINDS = {
    "array": Text("en lista, som [1, 2]", "a list, such as [1, 2]"),
    "object": Text("namn med värden, som {name: …}", "names with values, such as {name: …}"),
    "bool": Text("ja eller nej", "yes or no (true or false)"),
    "int": Text("ett heltal", "a whole number"),
    "float": Text("ett tal", "a number"),
    "str": Text("text", "text"),
    "datetime": Text("en tid med tidszon", "a time with its zone, such as 2027-03-01T07:05+01:00"),
    "date": Text("ett datum, som 2027-03-01", "a date, such as 2027-03-01"),
}


def explain(error: msgspec.ValidationError, annotation: Any = None) -> Text:
    """In words of our own. The field's `annotation` tells which values it may have."""
    message, _, path = str(error).partition(" - at `$")
    where = f"{path.strip('.`')}: " if path else ""
    sv, en = _cause(message, annotation)
    return Text(where + sv, where + en)


def _cause(message: str, annotation: Any) -> Text:
    if found := re.search(r"(missing required|unknown) field `(.{0,60})", message):
        name = found[2].removesuffix("`")
        if found[1] == "unknown":
            return Text(f"Okänt fält: {name}", f"Unknown field: {name}")
        return Text(f"{name} måste anges", f"{name} is required")
    if found := re.match(r"Invalid enum value (.{0,60})", message):
        values = ", ".join(literals(annotation))
        sv, en = (f". Välj bland: {values}", f". Choose from: {values}") if values else ("", "")
        return Text(f"{found[1]} går inte att välja{sv}", f"{found[1]} is not a choice{en}")
    if found := re.search(r"`(\w+)` of length >= (\d+)$", message):
        if found[1] == "str":
            return Text("Får inte vara tomt", "Must not be empty")
        return Text(f"För få: minst {found[2]} behövs", f"Too few: at least {found[2]} are needed")
    if found := re.search(r"of length <= (\d+)$", message):
        return Text(f"För långt: högst {found[1]}", f"Too long: at most {found[1]}")
    if found := re.search(r"` ([<>])= (\S+)$", message):
        sv, en = ("högst", "at most") if found[1] == "<" else ("minst", "at least")
        return Text(f"Ska vara {sv} {found[2]}", f"Must be {en} {found[2]}")
    if "matching regex" in message:
        return Text(
            "Ska vara en rad text, inte tom och utan tecknet |",
            "Must be one line of text, not empty and without the character |",
        )
    found = re.match(r"(?:Expected `|Invalid RFC3339 encoded )(\w+)", message)
    if found and (kind := _KINDS.get(found[1])):
        return Text(f"Ska vara {kind.sv}", f"Must be {kind.en}")
    return Text("Ogiltigt värde", "Invalid value")
