"""Whether an entry came before its key was revoked. That goes by number, as clocks can be wrong."""

from datetime import datetime, timedelta

from accounts.signing import Revocation
from journal.proof.entries import Body
from journal.proof.failure import TamperedError

# A request that was let in just before its key ended may be stamped just after.
GRACE = timedelta(minutes=1)
SHOWN = 10
REVOKED = "its key had been revoked"


class Revocations:
    def __init__(self) -> None:
        self._by_key: dict[str, Revocation] = {}
        # Set for an export. One by the first release has revocations that give only a time.
        self.exported: datetime | None = None
        # Entries that were signed before their key was revoked, but are stamped after.
        self.odd: list[int] = []
        self._unexplained: dict[int, datetime] = {}

    def add(self, revocation: Revocation) -> None:
        known = self._by_key.get(revocation.key)
        if known is None or known.up_to is None:
            self._by_key[revocation.key] = revocation

    def check(self, body: Body) -> None:
        """Each entry, in order."""
        if self._unexplained:
            self._clock_has_read(body.time)
        revocation = self._by_key.get(body.key)
        if revocation is None:
            return
        is_stamped_after = body.time > revocation.time + GRACE
        if revocation.up_to is not None:
            if body.number > revocation.up_to.get(body.railway, 0):
                raise TamperedError(body.number, REVOKED)
        elif is_stamped_after:
            if self.exported is None or body.edition > 1:
                raise TamperedError(body.number, REVOKED)
            self._unexplained[body.number] = body.time
        if is_stamped_after:
            self.odd.append(body.number)

    def _clock_has_read(self, later: datetime) -> None:
        """A later reading that is earlier than an entry shows that the clock was set back."""
        self._unexplained = {n: time for n, time in self._unexplained.items() if time <= later}

    def finish(self) -> None:
        if self.exported:
            self._clock_has_read(self.exported)
        if self._unexplained:
            hint = "If the clock was set back, export the journal again with this version"
            raise TamperedError(min(self._unexplained), f"{REVOKED}, going by the clock. {hint}")


def oddity(numbers: list[int]) -> str:
    shown = ", ".join(map(str, numbers[:SHOWN]))
    more = f" and {len(numbers) - SHOWN} more" if len(numbers) > SHOWN else ""
    return (
        "Odd, but not tampering: the clock has been set back. These entries came before their "
        f"key was revoked, but bear a later time than the revocation: {shown}{more}."
    )
