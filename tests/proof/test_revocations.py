"""A wrong clock makes no honest entry look forged, and lets no revoked key sign."""

import threading
from datetime import timedelta

import msgspec
import pytest
from django.db import connection, transaction
from django.utils import timezone
from msgspec.structs import replace

from accounts import prepared
from accounts.access import NotLoggedInError
from accounts.keys import keyring, revoke_keys
from accounts.models import SigningKey
from accounts.signing import Revocation
from journal import clock
from journal.exporting import whole_export
from journal.inspection import inspect
from journal.proof.entries import seal
from journal.proof.verify import Verifier
from journal.restating import restate_revocations
from journal.writing import append, write
from rulebook import decide, parse
from tests.support import eventually, tagbok

NOTE = parse({"type": "write_note", "place": "A", "text": "x"})


def off_by(**offset):
    return clock.replaced_by(lambda: timezone.now() + timedelta(**offset))


def appended(line, member, *, edition=2):
    """Past the server, as by someone with the key and the database."""
    event = decide(line.state, NOTE, member.actor, clock.now(), None).event
    event, last = replace(event, edition=edition), bytes(line.entries.last().hash)
    names = {"railway": line.slug, "exercise": False, "person": member.username}
    append(line.railway.pk, seal(event, member.key, last, **names))
    return event.number


def revoke(member):
    revoke_keys(SigningKey.objects.filter(id=member.key.id))


def revoke_as_the_first_release(member):
    now, ring = timezone.now(), keyring()
    data, signature = ring.sign(
        {"statement": "revocation", "issuer": ring.current.id, "time": now, "key": member.key.id}
    )
    stored = SigningKey.objects.filter(id=member.key.id)
    stored.update(revoked=now, revocation=data, revocation_signature=signature)


@pytest.fixture
def exported(line, tmp_path):
    def verified():
        (tmp_path / "export").write_bytes(b"".join(whole_export(line.railway)))
        with (tmp_path / "export").open("rb") as file:
            return Verifier(file, with_rules=False).run()

    return verified


def test_an_entry_by_a_fast_clock_before_a_logout_is_odd_and_no_more(line, exported, tmp_path):
    member = line.member("A")
    with off_by(minutes=10):
        number = write(member, NOTE).entry.body.number
    revoke(member)
    found, report = inspect(line.railway, afresh=True), exported()
    assert (found.failure, found.odd, report.failure, report.odd) == ("", [number], None, [number])
    assert "Klockan har ställts tillbaka" in line.browser("AUD").get(line.page("audit/proof")).text
    done = tagbok("verify", tmp_path / "export", "--strict")
    assert (done.returncode, f"a logout: {number}." in done.stdout) == (0, True)


@pytest.mark.parametrize("minutes", [-60, 0, 10])
def test_a_revoked_key_signs_nothing_whatever_the_time(line, exported, minutes):
    member = line.member("A")
    revoke(member)
    with off_by(minutes=minutes):
        with pytest.raises(NotLoggedInError):
            write(member, NOTE)
        number = appended(line, member)
    assert inspect(line.railway, afresh=True).failed_entry == exported().failure.entry == number


@pytest.fixture
def first_release(line, monkeypatch):
    """A railway whose entries are all of the first edition."""
    monkeypatch.setattr("rulebook.case.EDITION", 1)
    line.__init__()
    return line


def test_a_journal_that_the_first_release_left_odd_verifies_again(first_release, exported):
    line, member = first_release, first_release.member("A")
    with off_by(minutes=10):
        number = write(member, NOTE).entry.body.number
    revoke_as_the_first_release(member)
    signed = SigningKey.objects.get(id=member.key.id).statements
    assert exported().odd == [number]
    with off_by(days=1):
        assert exported().odd == [number]
        restate_revocations()
        assert (exported().odd, inspect(line.railway, afresh=True).odd) == ([number], [number])
    *kept, (added, _) = SigningKey.objects.get(id=member.key.id).statements
    assert kept == signed
    assert msgspec.json.decode(added, type=Revocation).up_to == {line.slug: number}
    with off_by(days=-1):
        forged = appended(line, member, edition=1)
    restate_revocations()
    assert inspect(line.railway, afresh=True).failed_entry == exported().failure.entry == forged


@pytest.mark.parametrize("edition", [1, 2])
def test_no_upgrade_excuses_an_entry_among_those_of_a_later_edition(line, exported, edition):
    member = line.member("A")
    revoke_as_the_first_release(member)
    with off_by(minutes=10):
        number = appended(line, member, edition=edition)
    restate_revocations()
    assert inspect(line.railway, afresh=True).failed_entry == exported().failure.entry == number


@pytest.mark.parametrize("is_borne_out", [False, True])
def test_a_long_way_past_the_revocation_takes_evidence_or_the_operators_word(
    first_release, exported, is_borne_out
):
    line, member = first_release, first_release.member("A")
    revoke_as_the_first_release(member)
    with off_by(days=30):
        number = appended(line, member, edition=1)
    with off_by(days=1 if is_borne_out else 31):
        line.do("B", "write_note", place="B", text="Senare")
    with off_by(days=32):
        restate_revocations()
        if not is_borne_out:
            assert inspect(line.railway, afresh=True).failed_entry == number
            assert "--clock-was-wrong" in exported().failure.cause
            restate_revocations(clock_was_wrong=True)
        assert inspect(line.railway, afresh=True).odd == exported().odd == [number]


def test_a_revocation_waits_for_the_write_that_is_under_way(line):
    member = line.member("A")

    def revoking():
        revoke(member)
        connection.close()

    with transaction.atomic():
        number = write(member, NOTE).entry.body.number
        (other := threading.Thread(target=revoking)).start()
        eventually(lambda: prepared.rows("SELECT FROM pg_locks WHERE NOT granted", ()))
    other.join()
    found = inspect(line.railway, afresh=True)
    assert (found.failure, found.entries) == ("", number)
    assert SigningKey.objects.get(id=member.key.id).revoked
