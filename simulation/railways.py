"""A railway, its timetable and its days, from one seed."""

from dataclasses import dataclass
from datetime import date, datetime, timedelta
from itertools import count, pairwise
from random import Random

from simulation.ground.line import Data, Line, Way
from simulation.ground.plans import add_meets, moment, train_on
from simulation.ground.things import Train
from simulation.ground.traffic import Ground

DAYS = 4
# A Monday, and the Fridays before the clocks change.
FIRST_DAYS = (date(2027, 3, 1), date(2027, 3, 26), date(2027, 10, 29))
OPENS = 3 * 60


@dataclass(frozen=True, slots=True)
class Railway:
    layout: Data
    timetable: list[Data]
    # The number that a train's vehicles go back as.
    turns: dict[str, str]
    # Who is on duty at each place at first.
    duty: dict[str, str]
    first_day: date
    # Without it, the dispatchers still know the timetable, but the book does not.
    is_timetable_loaded: bool
    records_tracks: bool

    @property
    def opens(self) -> datetime:
        return moment(self.first_day, OPENS)

    def ground(self) -> Ground:
        line, trains = Line(self.layout), list[Train]()
        for day in (self.first_day + timedelta(days=n) for n in range(DAYS)):
            for planned in self.timetable:
                trains.append(train := train_on(planned, day))
                if back := self.turns.get(train.number):
                    train.becomes = f"{back}/{day}"
        if self.is_timetable_loaded:
            add_meets(line, trains, timedelta(minutes=30 if self.layout["rules"] == "sao" else 60))
        for train in () if self.is_timetable_loaded else trains:
            train.day = None
        return Ground(line, trains, self.opens)


class _Drawing:
    def __init__(self, chance: Random) -> None:
        self.chance = chance
        self.names = iter("ABCDEFGHIJKLMNOPQRSTUVWYZ")
        self.places: dict[str, Data] = {}
        self.lines: list[Data] = []

    def maybe(self, share: float) -> bool:
        return self.chance.random() < share

    def place(self, **fields: object) -> str:
        key = next(self.names)
        flags = ("conditional_clear", "close_with_train", "may_be_unstaffed", "turnback")
        self.places[key] = {
            "name": f"{key}-stad",
            "tracks": ["1", "2", "3"][: self.chance.randint(2, 3)],
        }
        self.places[key] |= {flag: True for flag in flags if self.maybe(0.65)}
        self.places[key] |= {"remote": self.maybe(0.15)} | fields
        return key

    def unstaffed(self, **fields: object) -> str:
        return self.place(staffing="unstaffed", may_be_unstaffed=True, **fields)

    def halt(self) -> str:
        key = next(self.names)
        self.places[key] = {"name": f"{key}-by", "type": "hallplats"}
        return key

    def line(self, system: str, places: list[str], **fields: object) -> None:
        km = {"km": [7 * n for n in range(len(places))]} if self.maybe(0.7) else {}
        after_train = self.maybe(0.85)
        self.lines.append(
            {"system": system, "places": places, "after_train": after_train, **km, **fields}
        )

    def line_block(self, start: str) -> str:
        double = {"tracks": ["U", "N"]} if self.maybe(0.6) else {}
        signals = self.maybe(0.7)
        if double and self.maybe(0.2):
            narrows, end = self.place(type="linjeplats"), self.place()
            self.line("H", [start, narrows], block_signals=signals, **double)
            self.line("H", [narrows, end], block_signals=signals)
            return end
        kinds = self.chance.choice(([], [self.unstaffed], [self.place], [self.place]))
        inner = [make() for make in kinds]
        self.line("H", [start, *inner, end := self.place()], block_signals=signals, **double)
        return end

    def draw(self) -> None:
        main = [self.place()]
        for _ in range(self.chance.randint(1, 3)):
            main.append(self.unstaffed() if self.maybe(0.25) else self.place())
        main.append(self.place())
        self.line("M", main)
        end = self.line_block(main[-1]) if self.maybe(0.55) else main[-1]
        if self.maybe(0.4):
            self.line(self.chance.choice("MMH"), [end, self.place(external=True)])
        if self.maybe(0.3):
            self.line("S", [self.chance.choice((main[0], end)), self.place()])
        if self.maybe(0.35):
            self._second_way(main)
        if self.maybe(0.4):
            self._branch(main)

    def _second_way(self, main: list[str]) -> None:
        first = self.chance.randrange(len(main) - 1)
        last = self.chance.randrange(first + 1, len(main))
        kinds = (self.halt, self.unstaffed, self.place, self.place)
        inner = [self.chance.choice(kinds)() for _ in range(self.chance.randint(1, 2))]
        if all("type" in self.places[key] for key in inner):
            inner.append(self.unstaffed())
        self.line("M", [main[first], *inner, main[last]])

    def _branch(self, main: list[str]) -> None:
        inner = [self.place(), self.unstaffed()] if self.maybe(0.5) else [self.place()]
        end = self.unstaffed(turnback=True, distance_dispatcher=main[0])
        self.line("M", [self.chance.choice(main[1:]), *inner, end])


def a_route(chance: Random, line: Line, longest: int = 6) -> Way:
    """From a staffed place, along open lines. Now and then it turns and comes back."""
    starts = [p for p in line.places if line.is_guarded(p)]
    while True:
        route = [chance.choice(starts)]
        while len(route) < longest and line.is_guarded(route[-1]):
            onward = [p for p in line.next_to[route[-1]] if p not in route]
            onward = [p for p in onward if line.piece(route[-1], p).system != "S"]
            way = line.onward(route[-1], chance.choice(onward)) if onward else ()
            if not way or way[-1] in route or (len(route) > 1 and chance.random() < 0.15):
                break
            route += way[1:]
        turns = [
            n
            for n, p in enumerate(route)
            if not line.is_guarded(p)
            and line.places[p].get("turnback")
            and line.piece(route[n - 1], p).system == "M"
        ]
        if turns and chance.random() < 0.3:
            return tuple(route[: chance.choice(turns) + 1])
        if len(route) > 1 and line.is_guarded(route[-1]) and chance.random() < 0.12:
            return (*route, *route[-2::-1])
        if len(route) > 1:
            return tuple(route)


def calls_for(chance: Random, route: Way, start: int) -> list[Data]:
    calls: list[Data] = []
    for place in route:
        wait = chance.choice((0, 1, 2, 9)) if calls else 0
        calls.append({"place": place, "arrival": start, "departure": start + wait})
        start += wait + chance.randint(5, 14)
    return calls


def _timetable(chance: Random, line: Line) -> tuple[list[Data], dict[str, str]]:
    trains: list[Data] = []
    turns, numbers = {}, map(str, count(101))

    def add(route: Way, start: int) -> Data:
        trains.append({"train": next(numbers), "calls": calls_for(chance, route, start)})
        return trains[-1]

    for _ in range(chance.randint(1, 3)):
        route = a_route(chance, line)
        start = chance.choice((chance.randrange(5 * 60, 21 * 60), 23 * 60 + 10))
        first = add(route, start)
        last = first["calls"][-1]["departure"]
        if not line.is_guarded(route[-1]):
            turns[first["train"]] = add(route[::-1], last + 10)["train"]
        elif route[0] != route[-1]:
            add(route[::-1], chance.randint(start - 10, last + 20))
        if chance.random() < 0.4 and line.is_guarded((another := a_route(chance, line))[-1]):
            add(another, start + chance.randint(-20, 30))
    return trains, turns


def _is_usable(line: Line) -> bool:
    stretches = {line.between_signals(*pair) for way in line.ways for pair in pairwise(way)}
    ends = [frozenset((way[0], way[-1])) for way in {min(way, way[::-1]) for way in stretches}]
    return len(set(ends)) == len(ends) and all(len(pair) == 2 for pair in ends)


def make_railway(chance: Random) -> Railway:
    while True:
        drawing = _Drawing(chance)
        drawing.draw()
        rules = "sao" if drawing.maybe(0.2) else "ttj"
        layout = {
            "name": "Simulated",
            "rules": rules,
            "places": drawing.places,
            "lines": drawing.lines,
        }
        if _is_usable(line := Line(layout)):
            break
    staffed = [p for p in line.places if line.is_guarded(p) and not line.is_external(p)]
    duty = {place: place for place in staffed}
    if drawing.maybe(0.35):
        first = chance.randrange(len(staffed))
        duty |= dict.fromkeys(staffed[first : first + chance.randint(2, 4)], "FJ")
    timetable, turns = _timetable(chance, line)
    day = chance.choice(FIRST_DAYS)
    return Railway(layout, timetable, turns, duty, day, drawing.maybe(0.75), drawing.maybe(0.6))
