"""A period's archive package: one ZIP file that can be read and checked with no server."""

import hashlib
import tempfile
import zipfile
from collections.abc import Iterator
from datetime import date
from pathlib import Path

from django.db.models import Max
from django.db.models.functions import TruncDate
from django.utils import translation

from accounts.models import Railway
from audit.archive import day_book
from journal.api.proofs import CheckpointDocument, checkpoint_document
from journal.checkpoints import sign_checkpoint
from journal.exporting import whole_export
from journal.folding import state_after
from journal.inspection import check_whole, kept_by
from journal.models import BrokenJournalError, Entry
from journal.pages import swedish_of
from journal.proof.checks import TamperedError
from journal.proof.verify import Verifier
from rulebook import State
from rulebook.timetable import DAY, moment_of

EXPORT, CHECKPOINT, KEY, SUMS = "bok.jsonl", "kontrollpunkt.txt", "nyckel.txt", "SHA256SUMS"
_READ_ME = """{name}, {first} – {last}{exercise}

pdf/               En bok (PDF/A-2b) för varje driftplats och dag som har anteckningar: {books} st.
{export}          Hela den signerade boken, anteckning 1–{size}. Det är den som är beviset.
{checkpoint}  Kontrollpunkten, samma som i varje PDF.
{key}         Installationens publika nyckel, {fingerprint}
{sums}         Kontrollsummor för filerna: sha256sum -c {sums}

Kontrollera boken med

    tagbok verify {export} --key {key} --checkpoint {checkpoint}

och jämför nyckelns fingeravtryck med ett som har förvarats på annat håll.
"""


def write_package(railway: Railway, first: date, last: date, target: Path) -> int:
    """Returns how many day books it has. Raises BrokenJournalError if it does not verify."""
    stored = sign_checkpoint(railway)
    try:
        # The PDFs go by columns that the export does not show.
        check_whole(railway, kept_by(railway))
    except TamperedError as failure:
        raise BrokenJournalError(str(failure)) from None
    signed, state = checkpoint_document(railway, stored), state_after(railway.pk, stored.size)
    with tempfile.TemporaryDirectory(dir=target.parent, prefix=".tagbok-") as name:
        export, draft = Path(name) / EXPORT, Path(name) / "draft"
        with export.open("w+b") as file:
            file.writelines(whole_export(railway, stored))
            file.seek(0)
            if fault := Verifier(file, with_rules=False).run().failure:
                raise BrokenJournalError(str(fault))
            file.seek(0)
            sums = {EXPORT: hashlib.file_digest(file, "sha256").hexdigest()}
        with zipfile.ZipFile(draft, "w", zipfile.ZIP_DEFLATED) as package:

            def add(member: str, content: bytes) -> None:
                package.writestr(member, content)
                sums[member] = hashlib.sha256(content).hexdigest()

            package.write(export, EXPORT)
            for member, content in _day_books(railway, state, first, last, signed):
                add(member, content)
            books = len(sums) - 1
            add(CHECKPOINT, signed.checkpoint.encode())
            add(KEY, f"{signed.key}\n".encode())
            facts = {"name": state.layout.name, "first": first, "last": last, "books": books}
            facts |= {"exercise": " (ÖVNING)" * railway.is_exercise, "size": signed.size}
            files = {"export": EXPORT, "checkpoint": CHECKPOINT, "key": KEY, "sums": SUMS}
            read_me = _READ_ME.format(fingerprint=signed.fingerprint, **facts, **files)
            add("LASMIG.txt", read_me.encode())
            package.writestr(SUMS, "".join(f"{sums[member]}  {member}\n" for member in sums))
        draft.replace(target)
    return books


def _day_books(
    railway: Railway, state: State, first: date, last: date, signed: CheckpointDocument
) -> Iterator[tuple[str, bytes]]:
    layout = state.layout
    entries = Entry.objects.filter(
        railway=railway,
        number__lte=signed.size,
        time__gte=moment_of(layout, first, 0),
        time__lt=moment_of(layout, last, DAY),
    )
    ends: dict[tuple[date, str], int] = {}
    days = entries.values("places", day=TruncDate("time", tzinfo=layout.zone))
    for found in days.annotate(end=Max("number")).order_by("end"):
        ends |= {(found["day"], place): found["end"] for place in found["places"]}
    for (day, place), end in sorted(ends.items()):
        # A place that the railway no longer has is shown as it was.
        then = state if place in layout.places else _last_with(railway, place, end)
        with translation.override(swedish_of(layout)):
            content = day_book(railway, then, place, day, signed)
        yield f"pdf/{day}/{_file_name(place)}.pdf", content


def _last_with(railway: Railway, place: str, number: int) -> State:
    state = state_after(railway.pk, number)
    return state if place in state.layout.places else state_after(railway.pk, number - 1)


def _file_name(place: str) -> str:
    """No two places share one, and none can lead out of its folder."""
    return "".join(c if c.isalnum() or c == "-" else f"_{ord(c):x}_" for c in place)
