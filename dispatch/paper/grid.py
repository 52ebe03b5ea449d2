"""The paper as a grid: a row for each train and each work, and the commands that they stand for."""

import re
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field, replace
from datetime import datetime

from django.utils.translation import gettext as _

from dispatch.desk.steps import Data, Desk
from dispatch.desk.works import where
from journal.forms.times import read_moment
from rulebook.chapters.blocks.measures import allowed_at
from rulebook.chapters.blocks.starts import ends_to_secure
from rulebook.identifiers import normal
from rulebook.records import Cause, Site
from rulebook.topology import Section

MOST_ROWS = 200
_FIELD = re.compile(r"([tw])(\d{1,4})-(\w+)")
# Of what happened within one minute, what frees a section is tried first.
FREES, OTHER, LEAVES = range(3)


@dataclass(slots=True)
class Line:
    """One time on the paper."""

    field: str
    time: datetime
    command: Data
    rank: int = OTHER
    # For a work: its name, and where it is.
    work: tuple[str, Site] | None = None

    @property
    def row(self) -> str:
        return self.field.partition("-")[0]


@dataclass(slots=True)
class Paper:
    # The lines of each chain follow one another.
    chains: list[list[Line]] = field(default_factory=list)
    errors: dict[str, str] = field(default_factory=dict)


def read_paper(desk: Desk, posted: Mapping[str, str]) -> Paper:
    rows: dict[tuple[str, int], dict[str, str]] = {}
    for name, value in posted.items():
        if (found := _FIELD.fullmatch(name)) and value.strip():
            rows.setdefault((found[1], int(found[2])), {})[found[3]] = value.strip()
    paper = Paper()
    if len(rows) > 2 * MOST_ROWS:
        paper.errors[""] = _("Högst %d rader förs in åt gången.") % MOST_ROWS
        return paper
    for (kind, number), cells in sorted(rows.items()):
        row = _Row(desk, paper, posted, f"{kind}{number}", cells)
        chains = row.train() if kind == "t" else [row.work()]
        paper.chains += [chain for chain in chains if chain]
    return paper


class _Row:
    def __init__(
        self, desk: Desk, paper: Paper, posted: Mapping[str, str], name: str, cells: dict[str, str]
    ) -> None:
        self.desk, self.state, self.paper, self.posted = desk, desk.state, paper, posted
        self.name, self.cells = name, cells

    def _wrong(self, column: str, reason: str) -> None:
        self.paper.errors.setdefault(f"{self.name}-{column}", reason)

    def _needed(self, column: str) -> str:
        if column not in self.cells:
            self._wrong(column, _("Måste anges"))
        return self.cells.get(column, "")

    def _line(self, column: str, command: Data, rank: int = OTHER) -> Iterator[Line]:
        if column not in self.cells:
            return
        try:
            zone, typed = self.state.layout.zone, self.cells[column]
            time = read_moment(typed, zone, self.desk.now, ahead=False)
        except ValueError as error:
            self._wrong(column, str(error))
            return
        said = {"time": time.isoformat(), "deviation": self.cells.get("deviation")}
        given = {key: value for key, value in (command | said).items() if value}
        yield Line(f"{self.name}-{column}", time, given, rank)

    def _spoken(self, ends: tuple[str, ...]) -> Data:
        """With no contact, every exchange was by telephone."""
        far = next((end for end in ends if end not in self.desk.mine), None)
        if far is None:
            return {}
        signature = self.posted.get(f"oral-{far}", "").strip()
        if not signature:
            self.paper.errors[f"oral-{far}"] = _("Måste anges")
        return {"oral": signature}

    def train(self) -> list[list[Line]]:
        steps = ("clear", "out", "in")
        halves = [h for h in ("from", "to") if any(f"{h}_{step}" in self.cells for step in steps)]
        if not halves:
            if "orders" in self.cells:
                self._wrong("to_out", _("Måste anges"))
            return []
        train, place, chains = self._needed("train"), self._needed("place"), []
        for half in halves:
            far = self._needed(half)
            section = self.state.topology.between(place, far)
            if section and train:
                ends = (far, place) if half == "from" else (place, far)
                chains.append(list(self._passing(half, train, section, ends)))
            elif far and place and train:
                self._wrong(half, _("Är inte granne med %s") % self.desk.name(place))
        return chains

    def _passing(
        self, half: str, train: str, section: Section, ends: tuple[str, str]
    ) -> Iterator[Line]:
        named = {"train": train, "from": ends[0], "to": ends[1]}
        track = self.cells.get("track") if half == "from" else None
        if section.system == "M":
            named |= self._spoken(ends)
            clear, out = {"type": "line_clear", **named}, {"type": "train_out", **named}
            basis = self._needed(f"{half}_basis") if f"{half}_in" in self.cells else None
            came = {"type": "train_in", **named, "basis": basis, "track": track}
        else:
            # In system H each end writes its own steps, and tells the other.
            def by(end: str, column: str) -> Data:
                return named | (self._spoken((end,)) if f"{half}_{column}" in self.cells else {})

            clear = {"type": "authority", **by(ends[0], "clear")}
            out = {"type": "depart", **by(ends[0], "out")}
            came = {"type": "arrive", **by(ends[1], "in"), "place_track": track}
        if section.system == "M":
            yield from self._line(f"{half}_clear", clear)
        if half == "to":
            yield from self._deliveries(train)
        if section.system != "M":
            yield from self._line(f"{half}_clear", clear)
        yield from self._line(f"{half}_out", out, LEAVES if half == "to" else OTHER)
        yield from self._line(f"{half}_in", came, FREES)

    def _deliveries(self, train: str) -> Iterator[Line]:
        """They are taken to have been given just before the train was let go."""
        orders = self.cells.get("orders", "").replace(",", " ").split()
        column = next((each for each in ("to_out", "to_clear") if each in self.cells), "to_out")
        for order in orders if orders and self._needed(column) else ():
            given = {"order": order, "train": train, "driver": self._needed("driver")}
            how = {"method": "written", "at": self.cells.get("place")}
            for line in self._line(column, {"type": "deliver_order", **given, **how}):
                yield Line(f"{self.name}-orders", line.time, line.command)

    def work(self) -> list[Line]:
        if not self.cells.keys() & {"blocked", "secured", "started", "ended", "lifted"}:
            return []
        name = self._needed("cause")
        cause = None if "blocked" in self.cells else self.state.named(Cause, name)
        sites = list(cause.sites) if cause else self._sites()
        if not (name and sites):
            return []
        site, named = sites[0], {"cause": name}
        section = None if site.is_place else self.state.topology.between(*site.ends)
        spoken = self._spoken(site.ends) if section and section.system != "S" else {}
        lines: list[Line] = []
        if "blocked" in self.cells:
            crew = {key: self.cells.get(key) for key in ("supervisor", "phone")}
            block = {"type": "block", **named, "kind": self._needed("kind"), **where(site), **crew}
            lines += self._line("blocked", block | spoken)
        for end in ends_to_secure(self.state, site):
            measure = {
                "type": "measure",
                **named,
                "kind": allowed_at(self.state, site)[0],
                "at": end,
            }
            lines += self._line("secured", measure | ({} if end in self.desk.mine else spoken))
        lines += self._line("started", {"type": "start", **named})
        lines += self._line("ended", {"type": "end", **named, **spoken}, FREES)
        for each in sites:
            lines += self._line("lifted", {"type": "lift", **where(each), **spoken}, FREES)
        return [replace(line, work=(normal(name), site)) for line in lines]

    def _sites(self) -> list[Site]:
        """As `site_choices` names them."""
        *ends, track = self._needed("site").split("|")
        is_known = all(end in self.state.layout.adjacent for end in ends)
        if is_known and (len(ends) == 1 or (len(ends) == 2 and self.state.topology.between(*ends))):
            return [Site(tuple(ends), track)]
        self._wrong("site", _("Måste anges"))
        return []


def site_choices(desk: Desk, places: list[str]) -> list[tuple[str, str]]:
    state, sites = desk.state, dict[object, Site]()
    for place in places:
        for section in state.topology.ending_at(place):
            for track in section.tracks:
                sites.setdefault((section, track), Site((place, section.other(place)), track))
        for track in state.layout.places[place].tracks or ("",):
            sites[place, track] = Site((place,), track)
    return [
        (
            "|".join([*site.ends, site.track]),
            " ".join(
                filter(
                    None, [state.layout.span(site.ends), site.track and _("spår %s") % site.track]
                )
            ),
        )
        for site in sites.values()
    ]
