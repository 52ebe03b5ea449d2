"""What must hold of the book itself: it can be stored and read back, and every page can be made."""

import msgspec

from rulebook import Event, State, apply
from rulebook.state import Snapshot
from simulation.ground.traffic import AccidentError
from simulation.pages import PAGES
from simulation.world import World

_events = msgspec.json.Decoder(Event)


class Reader:
    """Folds the entries from their bytes, as another process does."""

    def __init__(self, pages_every: int) -> None:
        self.state, self.pages_every = State(), pages_every
        self.last: Event | None = None

    def follow(self, world: World) -> None:
        events = world.journal.events
        if self.last is events[-1]:
            return
        if self.state.number > len(events) or (
            self.last and events[self.state.number - 1] is not self.last
        ):
            self.state = State()
        for event in events[self.state.number :]:
            self.state = apply(self.state, _events.decode(msgspec.json.encode(event)))
        self.last = events[-1]
        if self.state.tables != world.state.tables:
            raise AccidentError("the rebuilt state differs", self.last.type)
        turn, is_off = divmod(len(events), self.pages_every)
        if not is_off:
            PAGES[turn % len(PAGES)](world)

    def finish(self, world: World) -> None:
        self.follow(world)
        stored = msgspec.json.decode(msgspec.json.encode(world.state.snapshot()), type=Snapshot)
        if not self.state == world.state == State.restored(stored):
            raise AccidentError("the rebuilt state differs", "from a snapshot")
        for page in PAGES:
            page(world)
