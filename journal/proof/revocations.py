"""Whether an entry came before its key was revoked. That goes by number, as clocks can be wrong."""

from datetime import datetime, timedelta

from accounts.signing import Revocation
from journal.proof.entries import Body
from journal.proof.failure import TamperedError

# A request that was let in just before its key ended may be stamped just after.
GRACE = timedelta(minutes=1)
# A clock that is corrected by this much may leave no other trace.
USUAL_DRIFT = timedelta(minutes=30)
SHOWN = 10
REVOKED = "its key had been revoked"


class Revocations:
    def __init__(self) -> None:
        self._by_key: dict[str, Revocation] = {}
        # The first release's revocations give only a time. With a reading of the clock from after
        # the last entry, a later entry may be put down to a wrong clock. Without one, it fails.
        self.read_after: datetime | None = None
        # Entries that were signed before their key was revoked, but are stamped after.
        self.odd: list[int] = []
        self._unexplained: list[Body] = []
        self._edition = 1

    def add(self, revocation: Revocation) -> None:
        known = self._by_key.get(revocation.key)
        if known is None or known.up_to is None:
            self._by_key[revocation.key] = revocation

    def check(self, body: Body) -> None:
        """Each entry, in order."""
        if body.edition > self._edition:
            self._edition = body.edition
        if self._unexplained:
            self._clock_has_read(body.time)
        revocation = self._by_key.get(body.key)
        if revocation is None:
            return
        late = body.time - revocation.time
        if revocation.up_to is not None:
            if body.number > revocation.up_to.get(body.railway, 0):
                raise TamperedError(body.number, REVOKED)
        elif late > GRACE:
            if self.read_after is None or self._edition > 1:
                raise TamperedError(body.number, REVOKED)
            if late > USUAL_DRIFT:
                self._unexplained.append(body)
        if late > GRACE:
            self.odd.append(body.number)

    def _clock_has_read(self, later: datetime) -> None:
        """A later reading that is earlier than an entry shows that the clock was set back."""
        self._unexplained = [body for body in self._unexplained if body.time <= later]

    def unexplained(self) -> list[Body]:
        """After the last entry: those that nothing but a wrong clock, unproven, would excuse."""
        if self.read_after:
            self._clock_has_read(self.read_after)
        return self._unexplained

    def finish(self) -> None:
        if unexplained := self.unexplained():
            hint = "If that was wrong, run `tagbok rebuild --clock-was-wrong` and export again"
            raise TamperedError(unexplained[0].number, f"{REVOKED}, going by the clock. {hint}")


def oddity(numbers: list[int]) -> str:
    shown = ", ".join(map(str, numbers[:SHOWN]))
    more = f" and {len(numbers) - SHOWN} more" if len(numbers) > SHOWN else ""
    return (
        "Odd: these entries bear a later time than the revocation of their key, as when the clock "
        f"is set back between an entry and a logout: {shown}{more}."
    )
