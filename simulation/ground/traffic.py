"""Trains that move, and the accidents that they can have."""

from collections.abc import Iterator
from datetime import datetime
from itertools import combinations, pairwise

from simulation.ground.line import Line, Spot, Way, spot_at, spots_along
from simulation.ground.things import STEPS, Alarm, Cancellation, Order, Train, Work


class AccidentError(Exception):
    """The first argument is the kind, which stays the same while a story is shortened."""


class Ground:
    def __init__(self, line: Line, trains: list[Train], now: datetime) -> None:
        self.line, self.now = line, now
        self.trains = {train.key: train for train in trains}
        self.works: dict[str, Work] = {}
        self.orders: dict[str, Order] = {}
        self.cancellations: dict[str, Cancellation] = {}
        self.alarms: dict[int, Alarm] = {}

    def having(self, *states: str) -> list[Train]:
        return [train for train in self.trains.values() if train.state in states]

    def is_on_the_line(self, train: Train) -> bool:
        return not (train.is_at_a_place and self.line.is_guarded(train.place))

    def stretch_of(self, train: Train) -> Way:
        """Of a train that is on the line: from signal to signal, in its direction."""
        call = train.call - train.is_at_its_end
        return self.line.between_signals(*train.route[call : call + 2])

    def trains_on(self, way: Way) -> list[Train]:
        pieces = {frozenset(pair) for pair in pairwise(way)}
        return [
            train
            for train in self.having("running", "left")
            if self.is_on_the_line(train)
            and any(frozenset(pair) in pieces for pair in pairwise(self.stretch_of(train)))
        ]

    def trains_at(self, place: str) -> list[Train]:
        standing = self.having("running", "left", "stabled")
        return [train for train in standing if train.is_at_a_place and train.place == place]

    def next_stop(self, train: Train, call: int) -> int:
        """The first call after this one at which it must stop unless it is let on."""
        later = range(call + 1, len(train.route))
        return next((n for n in later if self.line.is_guarded(train.route[n])), later[-1])

    def line_from(self, train: Train, position: int, track: str) -> list[Spot]:
        """What it runs over from there to the next signal."""
        call = position // STEPS
        goal = self.next_stop(train, call)
        spots = spots_along(train.route[call : goal + 1], track)[position % STEPS == 2 :]
        end = train.route[goal]
        is_open_end = not self.line.is_guarded(end) and len(self.line.next_to[end]) == 1
        return spots + [spot_at(end, None)] * is_open_end

    def rest_of_line(self, train: Train) -> list[Spot]:
        return self.line_from(train, train.position, train.line_track) if train.is_rolling else []

    def ahead(self, train: Train) -> list[Spot]:
        """What it may run over with nobody saying anything more."""
        spots = [] if train.stopped_by else self.rest_of_line(train)
        for call, permit in train.permits.items():
            spots += self.line_from(train, call * STEPS, permit.track)
            if train.position == call * STEPS and train.track:
                spots.append(spot_at(train.place, train.track))
        if train.is_let_in:
            spots.append(spot_at(train.route[self.next_stop(train, train.call)], train.track))
        return spots

    def works_on(self, spots: list[Spot], train: Train | None = None) -> Iterator[tuple[str, Work]]:
        for name, work in self.works.items():
            if not work.is_on or work.is_off_the_through_route:
                continue
            if not (train and train.key in work.spares) and self.touches(work, spots):
                yield name, work

    def touches(self, work: Work, spots: list[Spot]) -> bool:
        return any(self.line.same_track(own, spot) for own in work.spots for spot in spots)

    def can_run(self, train: Train) -> bool:
        if train.state != "running" or train.stopped_by or train.is_at_its_end:
            return False
        if not train.is_rolling and train.call not in train.permits:
            return False
        position = train.position + 1
        place = train.route[position // STEPS]
        if position % STEPS == 0 and self.line.is_guarded(place):
            is_open = self.line.staffing[place] == "staffed"
            return train.is_let_in or (is_open and self.line.is_external(place))
        return not self._is_close_behind(train)

    def _is_close_behind(self, train: Train) -> bool:
        """Block signals keep a train from running into the one that it follows."""
        piece = train.route[train.call : train.call + 2]
        if not self.line.piece(*piece).has_block_signals:
            return False
        step = train.position % STEPS + 1
        return any(
            other is not train
            and self.is_on_the_line(other)
            and (
                (
                    other.route[other.call : other.call + 2] == piece
                    and other.position % STEPS == step
                )
                or (step == STEPS and other.is_at_a_place and other.place == piece[1])
            )
            for other in self.having("running")
        )

    def run(self, train: Train) -> None:
        if not train.is_rolling:
            train.line_track = train.tracks_taken[train.call] = train.permits.pop(train.call).track
            train.is_rolling, train.track = True, None
            if self.line.is_guarded(train.place):
                train.departures[train.call] = self.now
        train.position += 1
        if train.is_at_a_place and (self.line.is_guarded(train.place) or train.is_at_its_end):
            self.come_to_a_stand(train)

    def come_to_a_stand(self, train: Train) -> None:
        train.is_rolling = train.is_let_in = False
        train.stopped_by = None
        train.arrivals[train.call] = self.now

    def check(self) -> None:
        running = self.having("running")
        for train in running if self.works else ():
            for name, work in self.works_on(self.ahead(train), train):
                if not work.is_fault:
                    raise AccidentError("a train runs into work", f"{train.number} into {name}")
        on_line = [t for t in running + self.having("left") if self.is_on_the_line(t)]
        for one, other in combinations(on_line, 2):
            if self._collide(one, other):
                raise AccidentError("trains collide", f"{one.number} and {other.number}")

    def _collide(self, one: Train, other: Train) -> bool:
        way, its_way = self.stretch_of(one), self.stretch_of(other)
        if its_way not in (way, way[::-1]):
            return False
        pieces = [self.line.piece(*pair) for pair in pairwise(way)]
        if pieces[0].system != "H":
            return True
        if way == its_way and all(piece.has_block_signals for piece in pieces):
            return False
        own, its = self.rest_of_line(one), self.rest_of_line(other)
        return any(self.line.same_track(spot, each) for spot in own for each in its)
