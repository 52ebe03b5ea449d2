"""The export, checked offline."""

import json
import os
import random

import msgspec
import pytest

from journal.proof.entries import read_body
from journal.proof.export import read_line
from journal.proof.memory import signed_export
from journal.proof.verify import UnusableError, Verifier
from rulebook import State, apply
from rulebook.state import RECORD_TYPES
from tagbok.cli import main
from tests.support import ROOT, START, OnPaper, tagbok, train

FIXTURE = ROOT / "tests" / "fixtures" / "format-1.jsonl"
FINGERPRINT = (ROOT / "tests" / "fixtures" / "format-1.key").read_text().strip()


@pytest.fixture
def check(tmp_path):
    def verified(lines, **options):
        path = tmp_path / "export.jsonl"
        path.write_bytes(b"".join(lines))
        with path.open("rb") as file:
            return Verifier(file, **options).run()

    return verified


@pytest.fixture(scope="module")
def events():
    line = OnPaper()
    line.do("B", "line_clear", **train("11", "A", "B"))
    return line.events


@pytest.fixture(scope="module")
def lines(events):
    return list(signed_export(events, "test", START))


def position(lines, number):
    return next(n for n, line in enumerate(lines) if b'"number":%d,' % number in line)


def test_the_journal_of_the_first_format_still_opens_and_verifies(check):
    """Never regenerate this fixture. A later format gets one of its own beside it."""
    raw = FIXTURE.read_bytes().splitlines(keepends=True)
    report, state, kinds = check(raw, trusted=FINGERPRINT), State(), set()
    assert report.failure is None
    for line in map(read_line, raw):
        if line.kind == "entry":
            state = apply(state, body := read_body(line.data))
            kinds |= {type(record).__name__ for record in body.outcome.put}
    assert state.number == report.entries
    assert len(kinds) == 28
    assert kinds <= RECORD_TYPES.keys()


def test_every_changed_byte_is_caught(check, lines):
    content, chance = b"".join(lines), random.Random(1)
    assert check([content]).failure is None
    # Every byte of one line of each kind, and a sample of the others.
    starts = [sum(map(len, lines[:n])) for n in range(len(lines) + 1)]
    whole = (0, 1, len(lines) - 3, len(lines) - 1)
    positions = [p for n in whole for p in range(starts[n], starts[n + 1])]
    for index in positions + chance.sample(range(len(content)), 400):
        changed = bytearray(content)
        changed[index] ^= 1 << chance.randrange(7)
        try:
            report = check([changed], with_rules=False)
        except UnusableError:
            continue
        same_meaning = index == len(content) - 1 and chr(changed[index]) in " \t\r"
        assert report.failure or same_meaning, (index, content[index - 20 : index + 20])


def test_the_first_bad_entry_is_named(check, lines):
    third, fourth = position(lines, 3), position(lines, 4)
    edited = [*lines[:third], lines[third].replace(b"B-stad", b"C-stad"), *lines[third + 1 :]]
    removed = lines[:third] + lines[third + 1 :]
    swapped = [*lines[:third], lines[fourth], lines[third], *lines[fourth + 1 :]]
    doubled = lines[:third] + lines[third - 1 :]
    for changed in (edited, removed, swapped, doubled, [*lines[:third], lines[-1]], lines[:third]):
        assert check(changed).failure.entry == 3


def test_another_spelling_of_the_same_json_is_accepted_but_not_a_repeated_key(check, lines):
    respelled = [json.dumps(json.loads(line)).encode() + b"\r\n" for line in lines]
    assert check([b"\xef\xbb\xbf", *respelled]).failure is None
    third = position(lines, 3)
    respelled[third] = respelled[third].replace(b'{"entry": {', b'{"entry": {"phrase": "Other", ')
    assert check(respelled).failure.entry == 3


def test_a_whole_new_export_needs_the_trusted_key(check, events, lines):
    trusted = check(lines).fingerprint
    assert check(lines, trusted=trusted).failure is None
    assert "trusted key" in str(
        check(signed_export(events, "test", START), trusted=trusted).failure
    )


def test_a_disagreement_is_no_tampering(check, events):
    again = msgspec.structs.replace(events[-2], number=len(events) + 1, books={"A": 4, "B": 4})
    report = check(signed_export([*events, again], "test", START))
    assert (report.failure, report.disagreements) == (None, 1)
    assert "TAM-2" in report.first_disagreements[0][1]


def test_the_command(tmp_path, shared):
    folder, path = shared / "vastra-stambanan", tmp_path / "run.jsonl"
    tagbok("replay", folder / "railway.yaml", folder / "running.csv", "--export", path)
    done = tagbok("verify", path)
    assert (done.returncode, done.stdout.splitlines()[-1]) == (0, "OK: 4490 entries verified.")
    assert "No trusted --key was given" in done.stdout
    assert tagbok("verify", path, "--key", FINGERPRINT).returncode == 1
    lines = path.read_bytes().splitlines(keepends=True)
    lines[position(lines, 1500)] = lines[position(lines, 1500)].replace(b"klockan ", b"klockan 1")
    path.write_bytes(b"".join(lines))
    done = tagbok("verify", path)
    assert (done.returncode, done.stdout.splitlines()[-1]) == (
        1,
        "FAILED: entry 1500: its signature is wrong",
    )
    assert tagbok("verify", folder / "running.csv").returncode == 2


def test_minus_zero_is_worded_as_it_is_stored(check):
    line = OnPaper()
    order = {"from": "A", "to": "B", "order": "1", "kind": "crossing_fault", "km_from": -0.0}
    line.do("TL", "issue_order", **order)
    report = check(signed_export(line.events, "test", START))
    assert (report.failure, report.disagreements) == (None, 0)


@pytest.mark.parametrize("room", [1, 1500])
def test_an_entry_that_overfills_its_stretch_is_checked_whole(check, monkeypatch, room):
    line = OnPaper()
    for number in range(1, 4):
        line.do("A", "request_clear", **train(str(number), "A", "B", note="ö" * 2000))
    lines = list(signed_export(line.events, "test", START))
    alone = check(lines)
    monkeypatch.setattr("journal.proof.signatures.BYTES", room)
    assert check(lines) == alone
    assert (alone.failure, alone.disagreements, alone.entries) == (None, 0, len(line.events))


@pytest.mark.parametrize("places", ["ABC", "B"])
def test_an_entry_in_the_wrong_books_is_disagreed_with(check, places):
    line = OnPaper()
    books = {place: line.state.books[place] + 1 for place in places}
    line.do("A", "request_clear", **train("1", "A", "B"))
    line.events[-1] = msgspec.structs.replace(line.events[-1], books=books)
    report = check(signed_export(line.events, "test", START))
    assert report.first_disagreements == [(len(line.events), "it would have another outcome")]


@pytest.mark.parametrize(("cores", "is_killed"), [(1, False), (2, False), (8, False), (2, True)])
def test_stretches_on_other_cores_find_what_one_would(check, monkeypatch, cores, is_killed):
    line = OnPaper()
    for number in range(1, 6):
        line.do("B", "line_clear", **train(str(number), "A", "B"))
        line.do("A", "train_out", **train(str(number), "A", "B"))
        line.do("B", "train_in", **train(str(number), "A", "B", basis="driver"))
    for index in (7, 12, 34):
        line.events[index] = msgspec.structs.replace(line.events[index], phrase="Annat")
    lines = list(signed_export(line.events, "test", START))
    alone = check(lines)
    monkeypatch.setattr("journal.proof.signatures.ENTRIES", 4)
    monkeypatch.setattr("journal.proof.stretches.cores", lambda: cores)
    if is_killed:
        monkeypatch.setattr("gc.disable", lambda: os._exit(1))
    assert check(lines) == alone
    assert {8, 13, 35} <= {number for number, _ in alone.first_disagreements}
    at = position(lines, 10)
    lines[at] = lines[at].replace(b'"phrase":"', b'"phrase":"x')
    assert str(check(lines).failure) == "entry 10: its signature is wrong"


def test_a_line_that_does_not_belong_is_named_for_what_it_is(check, lines, monkeypatch):
    first = position(lines, 1)

    def failure_with(line):
        return str(check([*lines[:first], line, *lines[first + 1 :]]).failure)

    assert "is a statement, where an entry" in failure_with(lines[first - 1])
    assert "nothing unsigned beside it" in failure_with(lines[first][:-2] + b',"x":1}\n')
    assert "must hold one statement or entry" in failure_with(b'{"signature":""}\n')
    monkeypatch.setattr("journal.proof.verify.MAX_LINE", 2**20)
    assert "is longer than 1 MiB" in failure_with(b"{" + b" " * 2**20 + lines[first][1:])


def test_want_of_memory_does_not_read_as_tampering(monkeypatch, capsys):
    def exhausted(*_):
        raise MemoryError

    monkeypatch.setattr("journal.proof.signatures.is_valid", exhausted)
    with pytest.raises(SystemExit) as leaving:
        main(["verify", str(FIXTURE)])
    assert (leaving.value.code, capsys.readouterr().err) == (
        2,
        "tagbok: there is not enough memory\n",
    )
