"""How people send a command: who signs it, and how they spell it."""

from collections.abc import Sequence
from datetime import timedelta
from random import Random
from typing import Any, TypeVar

from simulation.acts import Act
from simulation.ground.line import Data
from simulation.ground.things import Train
from simulation.world import World

T = TypeVar("T")
VERY_LATE = timedelta(hours=19)
ON_PAPER = "EXT"
INVISIBLE = "\u200b\u200e\u200f\ufeff\u00ad"


class People:
    def __init__(self, world: World, chance: Random, *, is_hurried: bool = True) -> None:
        self.world, self.chance = world, chance
        self.ground, self.line = world.ground, world.ground.line
        # People who are only clearing the line do each thing in the plainest way.
        self.is_hurried = is_hurried

    def maybe(self, share: float) -> bool:
        return self.is_hurried and self.chance.random() < share

    def one_of(self, choices: Sequence[T]) -> T | None:
        return self.chance.choice(choices) if choices else None

    def new_name(self) -> str:
        name = str(self.chance.randrange(1000, 1_000_000))
        return self.new_name() if name in self.ground.works else name

    def day_of(self, train: Train) -> Data:
        """Said of a train that is so late that it could be taken for the next day's."""
        is_very_late = self.ground.now > train.due + VERY_LATE
        return {"day": str(train.day)} if train.day and (is_very_late or self.maybe(0.03)) else {}

    def at(self, place: str, kind: str, about: tuple[Any, ...], command: Data) -> Act:
        """What an external place does is written down by its neighbour."""
        if place in self.line.places and self.line.is_external(place):
            neighbour = self.line.onward(place, self.line.next_to[place][0])[-1]
            return self.by(self.world.keeper(neighbour), kind, about, command | {"oral": ON_PAPER})
        return self.by(self.world.keeper(place), kind, about, command)

    def telling(
        self, sender: str, other: str, kind: str, about: tuple[Any, ...], command: Data
    ) -> Act:
        """An exchange. Now and then it is made by telephone, and either end writes it down."""
        if other in self.line.places and self.line.is_external(other):
            if self.line.staffing[other] == "staffed":
                command = command | {"oral": ON_PAPER}
        elif self.maybe(0.12) and not self.line.is_external(sender):
            writer, speaker = self.chance.sample((sender, other), 2)
            return self.at(
                writer, kind, about, command | {"oral": self.world.keeper(speaker), "at": sender}
            )
        return self.at(sender, kind, about, command)

    def by(self, signature: str, kind: str, about: tuple[Any, ...], command: Data) -> Act:
        if self.maybe(0.01):
            command = self._pasted(command)
        return Act(kind, about, signature, command)

    def writes(self, place: str, command: Data) -> Act:
        return self.at(place, "paperwork", (), command)

    def controller(self, command: Data) -> Act:
        return self.by("TL", "paperwork", (), command)

    def _pasted(self, command: Data) -> Data:
        names = [name for name in ("train", "order", "cause", "track", "oral") if command.get(name)]
        if not names:
            return command
        name = self.chance.choice(names)
        if name == "train" and self.maybe(0.3):
            return command | {name: f"0{command[name]}"}
        return command | {name: command[name] + self.chance.choice(INVISIBLE)}
