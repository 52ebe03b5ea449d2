import multiprocessing
from collections import Counter
from datetime import UTC, datetime
from zoneinfo import ZoneInfo

import pytest
from django.db import DatabaseError, connection, transaction

from accounts.keyring import Keyring
from accounts.models import SigningKey
from journal import clock, folding
from journal.forms.times import read_moment
from journal.locks import Lock, lock
from journal.models import Outbox, Snapshot
from journal.proof.entries import NO_HASH
from tests.support import train
from tests.web.racer import race

STOCKHOLM = ZoneInfo("Europe/Stockholm")


def test_entries_form_a_gapless_chain_with_a_count_for_each_book(line):
    line.run("11", "A", "B")
    previous, books = NO_HASH, Counter()
    for number, entry in enumerate(line.entries, start=1):
        books.update(entry.body.books.keys())
        assert (entry.number, entry.body.previous) == (number, previous.hex())
        assert entry.body.books == {place: books[place] for place in entry.body.books}
        previous = bytes(entry.hash)
    assert books["A"] == 7


@pytest.mark.parametrize(
    "statement",
    [
        "UPDATE journal_entry SET train = '12'",
        "DELETE FROM journal_entry",
        "TRUNCATE journal_entry",
        "DELETE FROM journal_refusedcommand",
    ],
)
def test_the_database_refuses_to_change_history(line, statement):
    with pytest.raises(DatabaseError, match="append-only"), connection.cursor() as cursor:
        cursor.execute(statement)


def test_the_database_holds_no_secret_to_sign_with(line):
    token = line.token("A")
    assert token not in str(list(SigningKey.objects.filter(railway=line.railway).values()))


def test_a_rolled_back_write_leaves_no_trace(line):
    before, outbox = line.state, Outbox.objects.filter(railway=line.railway).count()
    with transaction.atomic():
        line.do("B", "line_clear", **train("11", "A", "B"))
        assert line.state != before
        transaction.set_rollback(True)
    assert line.state == before
    assert Outbox.objects.filter(railway=line.railway).count() == outbox


def test_the_lock_needs_a_transaction(line):
    with pytest.raises(transaction.TransactionManagementError):
        lock(Lock.WRITING, line.railway.pk)


def test_a_snapshot_is_used_only_if_it_is_ours(line):
    free = folding.head_of(line.railway.pk)
    folding.take_snapshot(line.railway.pk, free)
    line.do("B", "line_clear", **train("11", "A", "B"))
    head = folding.head_of(line.railway.pk)
    folding.take_snapshot(line.railway.pk, head)
    folding.forget()
    assert line.state == head.state
    snapshots = Snapshot.objects.filter(railway=line.railway)
    snapshots.filter(number=head.state.number).update(data=snapshots.get(number=5).data)
    folding.forget()
    assert line.state == head.state


def test_a_new_installation_key_keeps_the_snapshots(line, monkeypatch):
    monkeypatch.setattr(folding, "keyring", lambda: Keyring([bytes(32)]))
    folding.take_snapshot(line.railway.pk, head := folding.head_of(line.railway.pk))
    monkeypatch.setattr(folding, "keyring", lambda: Keyring([bytes(32), b"1" * 32]))
    assert folding._from_snapshot(line.railway.pk).state == head.state


def run_race(line, servers, rounds, *, locked):
    """Two processes send opposite line clears at the same instant, round after round."""
    context = multiprocessing.get_context("spawn")
    start, decided, results = context.Barrier(3), context.Barrier(2), context.Queue()
    racers = [
        context.Process(
            target=race,
            args=(servers.environment, line.slug, line.token(by), command, rounds),
            kwargs={"start": start, "results": results, "decided": None if locked else decided},
        )
        for by, command in (("B", train("11", "A", "B")), ("A", train("12", "B", "A")))
    ]
    for racer in racers:
        racer.start()
    for _ in range(rounds):
        start.wait(60)
        outcomes = dict(results.get(timeout=60) for _ in racers)
        yield sorted(outcomes.values())
        winner = ("11", "A", "B") if outcomes["11"] == "written" else ("12", "B", "A")
        line.do("A", "recall", what="clear", **train(*winner))
    for racer in racers:
        racer.join()


def test_of_two_opposite_clears_exactly_one_wins(line, servers):
    assert list(run_race(line, servers, 200, locked=True)) == [["TAM-2", "written"]] * 200


def test_without_the_lock_the_rules_accept_both(line, servers):
    # Only the primary key then stops the second, and its dispatcher gets an error, not a reason.
    assert list(run_race(line, servers, 5, locked=False)) == [["accepted too", "written"]] * 5


def test_the_book_of_a_day_is_that_of_the_railways_clock(line):
    # The day of the autumn's change has 25 hours.
    for text, hour, day in (
        ("before", 21, 30),
        ("first", 22, 30),
        ("last", 22, 31),
        ("after", 23, 31),
    ):
        with clock.replaced_by(lambda h=hour, d=day: datetime(2027, 10, d, h, 30, tzinfo=UTC)):
            line.do("A", "write_note", place="A", text=text)
    rows = line.browser("A").get(line.page("book"), {"day": "2027-10-31"}).context["rows"]
    assert [row.body.command["text"] for row in rows] == ["last", "first"]


@pytest.mark.parametrize(
    ("typed", "now", "meant"),
    [
        ("23.58", (2027, 3, 1, 23, 3), (2027, 3, 1, 22, 58)),
        ("0058", (2027, 3, 1, 23, 3), (2027, 3, 1, 23, 58)),
        ("01:55", (2027, 3, 28, 1, 5), (2027, 3, 28, 0, 55)),
        ("02.50", (2027, 10, 31, 1, 5), (2027, 10, 31, 0, 50)),
        ("02.02", (2027, 10, 31, 1, 5), (2027, 10, 31, 1, 2)),
        ("02.02 CEST", (2027, 10, 31, 1, 5), (2027, 10, 31, 0, 2)),
        ("2027-02-27 10.52", (2027, 3, 1, 9, 0), (2027, 2, 27, 9, 52)),
    ],
)
def test_a_typed_time_is_the_nearest_one(typed, now, meant):
    moment = read_moment(typed, STOCKHOLM, datetime(*now, tzinfo=UTC), ahead=False)
    assert moment.replace(second=0, microsecond=0) == datetime(*meant, tzinfo=UTC)


@pytest.mark.parametrize(("typed", "cause"), [("02.30", "finns inte"), ("25.00", "10.52")])
def test_a_time_that_does_not_exist_is_refused(typed, cause):
    with pytest.raises(ValueError, match=cause):
        read_moment(typed, STOCKHOLM, datetime(2027, 3, 28, 1, 5, tzinfo=UTC), ahead=False)
