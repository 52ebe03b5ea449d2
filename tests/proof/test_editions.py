"""Which entries `verify` holds to today's rules."""

import json
from datetime import timedelta

import pytest
from msgspec.structs import replace

from journal.proof.entries import UnknownFormatError, read_body
from journal.proof.export import read_line
from journal.proof.memory import signed_export
from journal.proof.verify import Verifier
from rulebook.chapters.general.notes import WriteNote
from rulebook.event import EDITION
from tagbok.cli import main
from tests.proof.test_verify import FIXTURE
from tests.support import ONE_TRAIN, START, OnPaper, train

EARLIER = EDITION - 1


@pytest.fixture
def verify(tmp_path, capsys):
    def strictly(events):
        path = tmp_path / "export.jsonl"
        path.write_bytes(b"".join(signed_export(events, "test", START)))
        with path.open("rb") as file:
            report = Verifier(file).run()
        with pytest.raises(SystemExit) as stopped:
            main(["verify", str(path), "--strict"])
        return stopped.value.code, report, capsys.readouterr().out

    return strictly


def of_edition(edition, events):
    return [replace(event, edition=edition) for event in events]


def with_a_second_clear():
    """The last of the eight entries clears a train against another."""
    line, other = OnPaper(), OnPaper()
    line.do("B", "line_clear", **train("11", "A", "B"))
    against = other.do("A", "line_clear", **train("12", "B", "A"))
    time = line.now + timedelta(seconds=1)
    return [*line.events, replace(against, number=8, books={"A": 4, "B": 4}, time=time)]


def test_what_would_be_refused_fails_only_in_todays_edition(verify):
    status, report, _ = verify(with_a_second_clear())
    assert (status, report.disagreements, report.earlier, report.remarks) == (3, 1, 0, 0)
    status, report, said = verify(of_edition(EARLIER, with_a_second_clear()))
    assert (status, report.disagreements, report.earlier, report.remarks) == (0, 0, 8, 1)
    assert "would refuse or doubt 1 of them:\n  entry 8: it would be refused: " in said
    assert "(TAM-2)" in report.first_remarks[0][1]
    assert "agree with" not in said


def test_a_doubt_that_was_not_signed_is_reported(verify):
    line = OnPaper()
    line.do("ADM", "set_timetable", timetable=ONE_TRAIN)
    line.send("B", "line_clear", **train("99", "A", "B"))
    *before, clear = line.events
    silent = [*before, replace(clear, outcome=replace(clear.outcome, doubts=()))]
    doubted = (
        "it would be doubted: Train 99 is neither in today's timetable nor in any order. "
        "Is the number right?"
    )
    status, report, _ = verify(silent)
    assert (status, report.first_disagreements) == (3, [(7, f"{doubted} (DBT-4)")])
    status, report, _ = verify(of_edition(EARLIER, silent))
    assert (status, report.first_remarks) == (0, [(7, f"{doubted} (DBT-4)")])
    assert verify(of_edition(EARLIER, line.events))[1].remarks == 0


def test_other_records_or_wording_matter_only_in_todays_edition(verify):
    line = OnPaper()
    first = line.do("A", "write_note", place="A", text="Ett")
    second = line.do("A", "write_note", place="A", text="Två")
    events = [
        *line.events[:-2],
        replace(first, phrase="Andra ord"),
        replace(second, outcome=replace(second.outcome, permission=True)),
    ]
    assert verify(events)[1].disagreements == 2
    status, report, said = verify(of_edition(EARLIER, events))
    assert (status, report.remarks, "refuse or doubt none of them" in said) == (0, 0, True)


def test_entries_after_an_upgrade_are_held_to_todays_rules(verify):
    events = with_a_second_clear()
    upgraded = [*of_edition(EARLIER, events[:6]), *events[6:]]
    status, report, said = verify(upgraded[:-1])
    assert (status, report.earlier, "agree with every entry after those" in said) == (0, 6, True)
    status, report, _ = verify(upgraded)
    assert (status, [number for number, _ in report.first_disagreements]) == (3, [8])


@pytest.mark.parametrize(
    ("edition", "problem"),
    [
        (EARLIER, f"it goes back to edition {EARLIER} of the rules from edition {EDITION}"),
        (EDITION + 1, f"edition {EDITION + 1} of the rules needs a later version of Tågbok"),
    ],
)
def test_naming_another_edition_is_no_way_round_the_check(verify, edition, problem):
    *before, last = with_a_second_clear()
    status, report, _ = verify([*before, replace(last, edition=edition)])
    assert (status, report.failure, report.first_disagreements) == (3, None, [(8, problem)])


def test_an_earlier_entry_that_the_rules_cannot_judge_does_not_end_the_replay(verify, monkeypatch):
    line = OnPaper()
    line.do("A", "write_note", place="A", text="Ett")
    line.do("B", "line_clear", **train("11", "A", "B"))
    monkeypatch.setattr(WriteNote, "judge", lambda *_: {}["gone"])
    *before, last = line.events
    status, report, _ = verify([*of_edition(EARLIER, before), replace(last, phrase="Andra ord")])
    assert report.first_remarks == [(6, "today's rules cannot judge it: KeyError('gone')")]
    assert (status, [number for number, _ in report.first_disagreements]) == (3, [8])


def test_an_unknown_record_of_a_later_edition_asks_for_a_later_version():
    line = read_line(list(signed_export(OnPaper().events, "test", START))[-2])
    data = line.data.replace(b'"Duty"', b'"Novelty"')
    with pytest.raises(ValueError, match="Novelty"):
        read_body(data)
    with pytest.raises(UnknownFormatError, match="needs a later version"):
        read_body(json.dumps(json.loads(data) | {"edition": EDITION + 1}).encode())


def test_the_journal_of_the_first_edition_passes_strictly(capsys):
    with pytest.raises(SystemExit) as stopped:
        main(["verify", str(FIXTURE), "--strict"])
    assert (stopped.value.code, "earlier edition" in capsys.readouterr().out) == (0, True)
