"""The timetable of a railML 2 file."""

import re
from collections.abc import Iterator

from dispatch.files.cells import CellError
from dispatch.files.drafts import Draft, check_runs, on_the_railway
from dispatch.files.foreign import not_read
from dispatch.files.joining import joined, shifted
from dispatch.files.markup import Node
from dispatch.files.railml_periods import Periods
from dispatch.files.reading import Reading
from dispatch.files.sheets import MAX_ROWS
from dispatch.files.source import Source
from dispatch.files.tracks import listed_track
from rulebook.identifiers import visible
from rulebook.timetable import DAY, EVERY_DAY, Call, minute_after

# The times that a dispatcher works by come first.
SCOPES = ("scheduled", "", "published", "calculated")

_TIME = re.compile(r"(\d\d?):([0-5]\d)(?::[0-5]\d(?:\.\d+)?)?(Z|[-+]\d\d:\d\d)?")


def read_railml(source: Source, root: Node, reading: Reading) -> list[Draft]:
    spaces = " ".join(value for name, value in root.attributes.items() if name.startswith("xmlns"))
    version = root.get("version")[:1] or ("3" if "railml.org/schemas/3." in spaces else "2")
    if version != "2":
        raise not_read(source, f"railML {version}")
    timetable = root.first("timetable")
    if timetable is None:
        raise source.error(
            root.line,
            "Filen innehåller inga tåg: den är railML utan timetable",
            "The file holds no trains: it is railML with no timetable",
        )
    for other in (child for child in root.children if child is not timetable):
        if other.tag == "timetable":
            raise source.error(
                other.line, "Filen har två tidtabeller", "The file holds two timetables"
            )
        if other.tag not in ("infrastructure", "metadata"):
            reading.account.leave_out(source, other.line, "avsnitt", "section", other.tag)
    ocps = {n.get("id"): n for n in root.all("infrastructure", "operationControlPoints", "ocp")}
    reading.names.learn(ocp.get("name") for ocp in ocps.values())
    numbered = list(_numbered_parts(source, timetable, reading))
    periods, drafts = Periods(source, reading, timetable, len(numbered)), list[Draft]()
    calls = runs = 0
    for number, part in numbered:
        days, dates, offset = periods.of(part)
        draft = Draft(source, number, days or EVERY_DAY, dates, has_loose_ends=True)
        if days or dates:
            _read_calls(draft, part, ocps, reading)
        if draft.calls[1:]:
            draft.calls = [shifted(call, offset * DAY) for call in draft.calls]
            drafts.append(draft)
        else:
            sv, en = "tågdel utan dagar eller sträcka", "train part with no days or no way"
            reading.account.leave_out(source, part.line, sv, en, number)
        check_runs(source, runs := runs + len(dates))
        if (calls := calls + len(draft.calls)) > MAX_ROWS:
            raise source.error(None, f"Fler än {MAX_ROWS} uppehåll", f"More than {MAX_ROWS} calls")
    reading.names.check()
    return joined(on_the_railway(drafts, reading.layout, reading.account), reading.account)


def _numbered_parts(
    source: Source, timetable: Node, reading: Reading
) -> Iterator[tuple[str, Node]]:
    parts = {part.get("id"): part for part in timetable.all("trainParts", "trainPart")}
    # A commercial train is made of the same parts as the operational ones.
    trains = sorted(timetable.all("trains", "train"), key=lambda t: t.get("type") == "commercial")
    taken: set[str] = set()
    owners: list[tuple[Node, Node]] = []
    for train in trains:
        for ref in train.all("trainPartSequence", "trainPartRef"):
            key = ref.get("ref")
            if key not in parts:
                raise source.error(
                    ref.line, f"Tågdelen {key[:40]} saknas", f"The train part {key[:40]} is missing"
                )
            if train.get("type") != "commercial" or key not in taken:
                owners.append((train, parts[key]))
                taken.add(key)
    for train, part in [
        *owners,
        *((part, part) for key, part in parts.items() if key not in taken),
    ]:
        nodes = (part, train) if train.get("type") == "commercial" else (train, part)
        given = (node.get(name) for name in ("trainNumber", "name", "code", "id") for node in nodes)
        number = visible(next(filter(None, given), ""))
        if any(node.get("cancellation") in ("true", "1") for node in nodes):
            reading.account.leave_out(source, part.line, "inställt tåg", "cancelled train", number)
        else:
            yield number, part


def _read_calls(draft: Draft, part: Node, ocps: dict[str, Node], reading: Reading) -> None:
    source, points, last = draft.source, list(part.all("ocpsTT", "ocpTT")), None
    if all(point.get("sequence").isdecimal() for point in points):
        points.sort(key=lambda point: int(point.get("sequence")[:9]))
    for point in points:
        place = reading.names.at(source, point.line, *_names(point.get("ocpRef"), ocps))
        scoped = {times.get("scope"): times for times in point.all("times")}
        times = next((scoped[scope] for scope in SCOPES if scope in scoped), None)
        if times and (scope := times.get("scope")) not in SCOPES[:2]:
            sv, en = "Tider med scope scheduled saknas. Läst", "There are no scheduled times. Read"
            reading.account.note(source, times.line, sv, en, scope)
        minutes = []
        for name in ("arrival", "departure"):
            try:
                minutes.append(_minute(times, name, last) if times else None)
            except CellError as error:
                raise source.error(point.line, *error.cause) from None
            last = last if minutes[-1] is None else minutes[-1]
        info = point.first("stopDescription", "trackInfo")
        track = listed_track(
            reading.layout, place, info.get("track") if info else point.get("trackInfo")
        )
        call = Call(place=place, arrival=minutes[0], departure=minutes[1], track=track)
        draft.add_stop(point.line, call)


def _names(key: str, ocps: dict[str, Node]) -> list[str]:
    """A file may leave its places to another file, and then has only their ids."""
    if key not in ocps:
        return [key]
    ocp = ocps[key]
    # The misspelling is the format's own.
    words = [ocp.get("name"), ocp.get("code"), ocp.get("abbrevation")]
    words += [each.get("entry") for each in ocp.all("designator")]
    return [visible(word) for word in words if word] or [key]


def _minute(times: Node, name: str, last: int | None) -> int | None:
    text, day = times.get(name), times.get(f"{name}Day")
    if not text:
        return None
    found = _TIME.fullmatch(text)
    if found is None or not re.fullmatch(r"([-+]?\d)?", day):
        raise CellError(f"”{text[:40]}” är ingen tid", f"“{text[:40]}” is not a time")
    if found[3]:
        raise CellError(
            f"”{text}” kan vara lokal tid eller tid i den zon som står där. Ta bort zonen.",
            f"“{text}” could be local time, or time in the zone that it names. Remove the zone.",
        )
    minute = int(found[1]) * 60 + int(found[2])
    return minute + int(day) * DAY if day and int(day) else minute_after(minute, last)
