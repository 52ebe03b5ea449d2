"""A crew that writes to the real journal, through the ordinary write path."""

from collections.abc import Callable
from datetime import datetime

from accounts.access import Member
from journal import clock
from journal.folding import state_of
from journal.writing import Written, write
from rulebook import Actor, Command, State, Verdict


class StoredJournal:
    """For an exercise's made-up past: each entry is stamped with the time that it is given."""

    def __init__(self, railway_id: int, member_of: Callable[[str], Member]) -> None:
        self.railway_id = railway_id
        self.member_of = member_of

    @property
    def state(self) -> State:
        return state_of(self.railway_id)

    def submit(self, command: Command, actor: Actor, now: datetime) -> Verdict:
        with clock.replaced_by(lambda: now):
            result = write(self.member_of(actor.signature), command)
        if isinstance(result, Written):
            return Verdict(result.entry.body, (), (), result.entry.body.phrase)
        return result
