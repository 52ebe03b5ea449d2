"""The line as it physically is. It knows nothing of the rules, and shares no code with them.

Positions run from A to C. Each leg has two, with a possible work site between them:

    A   ·  x  ·   B   ·  x  ·   C
    0   1     2   3   4     5   6
"""

from collections.abc import Iterator
from itertools import combinations
from typing import NamedTuple

PLACES = {"A": 0, "B": 3, "C": 6}
SITES = {"AB": 1.5, "BC": 4.5}
NAMES = {position: place for place, position in PLACES.items()}


class Train(NamedTuple):
    name: str
    # 1 from A towards C, -1 from C towards A.
    heading: int
    position: int
    # Its driver has been told to leave, and may do so at any later moment.
    permitted: bool = False
    stabled: bool = False
    # Places that it has left, of which nobody has yet written so.
    unreported: frozenset[str] = frozenset()
    has_order: bool = False

    def beyond(self, point: float) -> float:
        """How far it has come past a point. Negative while it is still on its way there."""
        return (self.position - point) * self.heading


class Ground(NamedTuple):
    trains: tuple[Train, ...]
    has_line_block: bool
    unstaffed: frozenset[str] = frozenset()
    closed: frozenset[str] = frozenset()
    # Where the work party is on the track, if it is.
    working: str | None = None
    # Between A and B the track is fit only for trains whose drivers have the order.
    is_restricted: bool = False
    # What people have been told or have done, which may have been mistaken.
    known: frozenset[str] = frozenset()

    def knowing(self, *facts: str) -> "Ground":
        return self._replace(known=self.known.union(facts))

    def train(self, name: str) -> Train:
        return next(train for train in self.trains if train.name == name)

    def having(self, train: Train) -> "Ground":
        return self._replace(
            trains=tuple(train if t.name == train.name else t for t in self.trains)
        )

    def stretch_at(self, point: float) -> tuple[int, int] | None:
        """The ends of the line that a point is on. None at a place with its signals at stop."""
        guards = [position for place, position in PLACES.items() if place not in self.unstaffed]
        if point in guards:
            return None
        return max(g for g in guards if g < point), min(g for g in guards if g > point)

    def stretch_of(self, train: Train) -> tuple[int, int] | None:
        return None if train.stabled else self.stretch_at(train.position)

    @property
    def is_empty(self) -> bool:
        return not self.working and not any(self.stretch_of(train) for train in self.trains)

    def accident(self) -> str | None:
        for one, other in combinations(self.trains, 2):
            shared = self.stretch_of(one) and self.stretch_of(one) == self.stretch_of(other)
            if shared and not (self.has_line_block and one.heading == other.heading):
                return f"trains {one.name} and {other.name} are on the same line"
        for train in self.trains if self.working or self.is_restricted else ():
            if self.working and self._runs_towards(train, SITES[self.working]):
                return f"train {train.name} runs towards the work party"
            is_unwarned = self.is_restricted and not train.has_order
            if is_unwarned and self._runs_towards(train, SITES["AB"]):
                return f"train {train.name} runs towards a restriction without its order"
        return None

    def _runs_towards(self, train: Train, site: float) -> bool:
        entering = self.stretch_at(train.position + train.heading) if train.permitted else None
        return train.beyond(site) < 0 and self.stretch_at(site) in (
            entering,
            self.stretch_of(train),
        )

    def moves(self, *, may_set_back: bool) -> Iterator[tuple[str, "Ground"]]:
        for train in self.trains:
            stretch = self.stretch_of(train)
            ahead = train.position + train.heading
            if train.permitted:
                left = train.unreported | {NAMES[train.position]}
                moved = train._replace(
                    position=ahead, permitted=False, stabled=False, unreported=left
                )
                yield f"train {train.name} leaves {NAMES[train.position]}", self.having(moved)
            elif (
                stretch
                and NAMES.get(ahead) not in self.closed
                and not self._is_behind(train, ahead)
            ):
                where = f"reaches {NAMES[ahead]}" if ahead in NAMES else "runs on"
                yield f"train {train.name} {where}", self.having(train._replace(position=ahead))
            if stretch and may_set_back and not train.unreported and not self.working:
                start = stretch[train.heading < 0]
                if NAMES[start] not in self.closed:
                    back = train._replace(position=start)
                    yield f"train {train.name} is brought back to {NAMES[start]}", self.having(back)

    def _is_behind(self, train: Train, ahead: int) -> bool:
        """Line block keeps a train from overtaking the one that it follows."""
        return self.has_line_block and any(
            other.heading == train.heading and other.position == ahead and self.stretch_of(other)
            for other in self.trains
        )
