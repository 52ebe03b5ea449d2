"""The forms for one place and for one train."""

from typing import Any

import msgspec
from django import forms
from django.utils.translation import get_language, gettext
from django.utils.translation import gettext_lazy as _
from msgspec.structs import asdict, replace

from dispatch.files.cells import CellError, read_time
from dispatch.files.days import on_days, read_dates, read_days, write_dates, write_days
from dispatch.files.drafts import Draft, finished
from dispatch.files.joining import shifted
from dispatch.files.listing import train_in
from dispatch.files.source import InputError, Source
from dispatch.files.tracks import is_track_name, listed_track, tracks_in
from dispatch.files.writing import clock, from_its_first_day
from rulebook.command import explain
from rulebook.fields import Kilometre
from rulebook.identifiers import is_one_number, normal, visible
from rulebook.layout import Layout, Place
from rulebook.text import Text
from rulebook.timetable import DAY, Call, Timetable, Train, minute_after
from rulebook.typed import shape_of, typed

PLACE_LABELS = {
    "name": _("Namn"),
    "type": _("Typ"),
    "staffing": _("Bevakning från början"),
    "tracks": _("Spår"),
    "side_tracks": _("Varav sidospår"),
    "phone": _("Telefon"),
    "distance_dispatcher": _("Distanstågklarerare"),
    "centre": _("Fjärrcentral"),
    "may_be_unstaffed": _("Får vara obevakad"),
    "remote": _("Fjärrbevakad"),
    "external": _("För sin bok på annat håll"),
    "conditional_clear": _("Då-klart"),
    "turnback": _("Tåg får vända här när den är obevakad"),
    "close_with_train": _("Stängning med tåg"),
}
LINE_LABELS = {
    "system": _("System"),
    "places": _("Platser"),
    "tracks": _("Spår"),
    "block_signals": _("Blocksignaler"),
    "after_train": _("Efter tåg"),
    "atc": "ATC",
    "order_place": _("Orderplats"),
}
PLACE_WORDS = {
    "driftplats": _("driftplats"),
    "linjeplats": _("linjeplats"),
    "hallplats": _("hållplats"),
    "staffed": _("bevakad"),
    "unstaffed": _("obevakad"),
    "closed": _("stängd"),
}
SPARE_ROWS = 4
MAX_CALLS = 200


def _said(text: Text) -> str:
    return text.into(get_language() or "")


class PlaceForm(forms.Form):
    def __init__(self, data: Any, layout: Layout, key: str) -> None:
        known = asdict(layout.places[key])
        shown = {k: ", ".join(v) if isinstance(v, tuple) else v for k, v in known.items()}
        super().__init__(data, initial=shown, label_suffix="")
        self.layout, self.key = layout, key
        words = list(PLACE_WORDS.items())
        others = [(p, f"{layout.name_of(p)} ({p})") for p in layout.adjacent if p != key]
        choices: dict[str, list[Any]] = {"type": words[:3], "staffing": words[3:]}
        choices["distance_dispatcher"] = [("", ""), *others]
        for name, label in PLACE_LABELS.items():
            is_needed = name in ("name", "type", "staffing")
            if name in choices:
                field: forms.Field = forms.ChoiceField(choices=choices[name], required=is_needed)
            else:
                is_flag = isinstance(known[name], bool)
                field = (forms.BooleanField if is_flag else forms.CharField)(required=is_needed)
            field.label, self.fields[name] = label, field
        for index, line in enumerate(layout.lines):
            if line.km and key in line.places:
                named = gettext("Km på linjen %s") % layout.span(line.places)
                km = str(line.km[line.places.index(key)]).removesuffix(".0").replace(".", ",")
                self.fields[f"km-{index}"] = forms.CharField(label=named, initial=km)
        # Only what the user has changed is applied, whoever has changed the rest meanwhile.
        for field in self.fields.values():
            field.show_hidden_initial = True
        self.order_fields(sorted(self.fields, key=lambda name: isinstance(known.get(name), bool)))

    def _converted(self, name: str, value: object, kind: Any) -> Any:
        try:
            return msgspec.convert(value, kind)
        except msgspec.ValidationError as error:
            self.add_error(name, _said(explain(error)))
            return None

    def changed_layout(self) -> Layout | None:
        if not self.is_valid():
            return None
        layout, given, changes = self.layout, dict(self.cleaned_data), dict[str, Any]()
        for field in (f for f in msgspec.structs.fields(Place) if f.name in self.changed_data):
            value = given[field.name]
            value = tracks_in(value) if field.name.endswith("tracks") else value
            changes[field.name] = self._converted(
                field.name, None if value == "" else value, field.type
            )
        lines = list(layout.lines)
        for index, line in enumerate(lines):
            if (name := f"km-{index}") in self.changed_data:
                km = self._converted(name, typed(given[name], shape_of(Kilometre)), Kilometre)
                posts = zip(line.places, line.km, strict=True)
                lines[index] = replace(line, km=tuple(km if p == self.key else k for p, k in posts))
        places = layout.places | {self.key: replace(layout.places[self.key], **changes)}
        return None if self.errors else replace(layout, places=places, lines=tuple(lines))


class TrainForm(forms.Form):
    train = forms.CharField(label=_("Tågnummer"), max_length=20)
    days = forms.CharField(label=_("Gångdagar"), required=False, help_text=_("M-F, L,S eller dagl"))
    dates = forms.CharField(
        label=_("Datum, om det bara går vissa"),
        required=False,
        help_text="2027-07-01–2027-07-31",
    )

    def __init__(self, data: Any, layout: Layout, train: Train | None) -> None:
        shown = from_its_first_day(train) if train else None
        initial = {}
        if shown:
            days = "" if shown.dates else write_days(shown.days)
            initial = {"train": shown.train, "days": days, "dates": write_dates(shown.dates)}
        super().__init__(data, initial=initial, label_suffix="")
        self.layout, self.old, self.known = layout, train, len(shown.calls) if shown else 0
        self.rows = [
            (call.place, clock(call.arrival), clock(call.departure), call.track or "")
            for call in (shown.calls if shown else ())
        ]
        if data is not None:
            columns = (data.getlist(name) for name in ("place", "arrival", "departure", "track"))
            self.rows = list(zip(*columns, strict=False))[: max(MAX_CALLS, self.known + SPARE_ROWS)]
        while len(self.rows) > self.known and not any(self.rows[-1]):
            self.rows.pop()
        self.rows += [("", "", "", "")] * SPARE_ROWS

    def changed_timetable(self, timetable: Timetable) -> Timetable | None:
        if not self.is_valid():
            return None
        try:
            new = self._train()
        except (CellError, InputError) as error:
            self.add_error(None, _said(error.cause))
            return None
        for other in timetable.numbered.get(normal(new.train), ()):
            if other != self.old and _share_a_day(new, other):
                self.add_error("train", gettext("Ett annat tåg har det numret samma dag."))
                return None
        trains = [new if each == self.old else each for each in timetable.trains]
        return Timetable(trains=tuple(trains if self.old else [*trains, new]))

    def _train(self) -> Train:
        given = self.cleaned_data
        number = train_in(visible(given["train"]))
        if not is_one_number(number):
            raise CellError("Ange ett enda tågnummer", "Give one train number")
        days, dates = on_days(read_days(given["days"]), read_dates(given["dates"]))
        draft, last = Draft(Source("", b""), number, days, dates), None
        for index, row in enumerate(self.rows):
            is_added = index >= self.known
            if not (any(row) if is_added else row[0]):
                continue
            if is_added and self.old:
                _insert(draft, index + 1, self._call(row, None))
            else:
                draft.add(index + 1, call := self._call(row, last))
                last = call.last
        if len(draft.calls) < 2:
            raise CellError("Ange minst två platser", "Give at least two places")
        return finished(draft.source, self.layout, [draft]).trains[0]

    def _call(self, row: tuple[str, ...], last: int | None) -> Call:
        place, *times, track = map(visible, row)
        if place not in self.layout.places:
            raise CellError("En rad har en tid, men ingen plats", "A row has a time, but no place")
        minutes: list[int | None] = []
        for moment in map(read_time, times):
            if not isinstance(moment, int | None):
                raise CellError("Skriv bara klockslag: 07:05", "Write only the time of day: 07:05")
            minutes.append(None if moment is None else (last := minute_after(moment, last)))
        listed, name = listed_track(self.layout, place, track), self.layout.name_of(place)
        if track and not listed and (self.layout.places[place].tracks or not is_track_name(track)):
            raise CellError(
                f"{name} har inget spår {track[:40]}", f"{name} has no track {track[:40]}"
            )
        return Call(
            place=place, arrival=minutes[0], departure=minutes[1], track=listed or track or None
        )


def _insert(draft: Draft, line: int, call: Call) -> None:
    """A call that is added to a train goes where its time belongs, on the nearest day."""
    if draft.calls:
        middle = (draft.calls[0].first + draft.calls[-1].last) // 2
        call = shifted(call, DAY * max(0, round((middle - call.first) / DAY)))
    index = sum(each.first <= call.first for each in draft.calls)
    draft.calls.insert(index, call)
    draft.lines.insert(index, line)


def _share_a_day(one: Train, other: Train) -> bool:
    if one.dates or other.dates:
        dated, rival = (one, other) if one.dates else (other, one)
        return any(map(rival.runs_on, dated.dates))
    return not set(one.days).isdisjoint(other.days)
