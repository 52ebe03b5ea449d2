"""The regulations' rarer duties, where they meet external places, Säo and the next day."""

from datetime import timedelta

import msgspec
import pytest

from rulebook.chapters.general.exchanges import REPORTS_KEPT
from rulebook.layout import Layout
from rulebook.records import Exchange, OrderMeasure
from rulebook.spoken import aloud
from rulebook.views.forecast import proposals
from rulebook.views.todo import todos
from tests.support import OnPaper, layout_named

A_TO_B = {"from": "A", "to": "B"}
UNSIGNALLED = {"kind": "speed", "speed": 40, "signalling": "none", "reason": "sudden", **A_TO_B}


def with_a_external():
    layout = msgspec.to_builtins(layout_named("m"))
    layout["places"]["A"]["external"] = True
    return OnPaper(msgspec.convert(layout, Layout))


def rules_of(verdict):
    return set(verdict.rules)


def to_do(paper):
    return {(todo.place, todo.command["type"]) for todo in todos(paper.state, paper.now)}


def guarded(railway):
    paper = OnPaper(railway)
    paper.do("TL", "issue_order", order="1", **UNSIGNALLED)
    paper.do("A", "secure_order", order="1", kind="signal")
    return paper


def deliver(paper, **to):
    paper.do("A", "deliver_order", order="1", method="system", speed_set=True, **to)


@pytest.mark.parametrize(("kind", "rule"), [("power_off", "SAO-3"), ("a_fordon", "SAO-2")])
def test_an_accident_frees_only_work_from_its_end_time(kind, rule):
    verdict = OnPaper("sao").send("A", "block", cause="P", kind=kind, accident=True, **A_TO_B)
    assert rule in rules_of(verdict)


def test_a_known_signature_is_not_taken_for_an_external_places():
    paper = with_a_external()
    paper.send("B", "report", subject="safety", text="Storm", oral="C", **{"from": "A", "to": "C"})
    assert {x.place: x.is_report for x in paper.state.all(Exchange)} == {"A": True, "C": False}


def test_an_answer_is_written_down_for_the_external_place_that_gave_it():
    paper = with_a_external()
    sent = paper.send("C", "report", subject="safety", text="Storm", **{"from": "A", "to": "X"})
    paper.do("C", "acknowledge", entry=sent.event.number, oral="XS", at="X")
    waiting = {x.place for x in paper.state.all(Exchange)}
    assert "A" in waiting
    assert "X" not in waiting


def test_an_external_place_that_is_yet_to_be_rung_holds_no_train_that_has_its_order():
    paper, way = OnPaper("m"), {"from": "X", "to": "D"}
    paper.do("TL", "issue_order", order="1", kind="speed", speed=40, **way)
    paper.do("C", "deliver_order", order="1", train="12", method="system")
    paper.do("D", "line_clear", train="12", oral="XS", **way)
    assert paper.send("D", "train_out", train="12", oral="XS", **way).event


def test_reports_that_nobody_signs_for_do_not_pile_up():
    paper = OnPaper("m")
    for _ in range(REPORTS_KEPT + 5):
        paper.send("D", "inform", place="D", party="Föraren", text="Löv")
    assert len(paper.state.at(Exchange, "X")) == REPORTS_KEPT


def test_a_measure_stays_on_for_new_work_with_an_old_name():
    paper = guarded("m")
    paper.do("A", "block", cause="S1", kind="sparrfard", **A_TO_B)
    deliver(paper, cause="S1")
    paper.do("A", "end", cause="S1")
    paper.do("A", "lift", **A_TO_B)
    paper.do("A", "block", cause="S1", kind="sparrfard", **A_TO_B)
    assert "ORD-15" in rules_of(paper.send("A", "unsecure_order", order="1", cause="S1"))


def test_a_measure_is_asked_back_on_every_day_that_the_train_runs():
    paper = guarded("m")
    for _ in range(2):
        deliver(paper, train="11")
        paper.do("B", "line_clear", train="11", **A_TO_B)
        paper.do("A", "train_out", train="11", **A_TO_B)
        assert ("A", "secure_order") in to_do(paper)
        paper.do("A", "secure_order", order="1", kind="signal")
        paper.do("B", "train_in", train="11", basis="seen", **A_TO_B)
        paper.now += timedelta(days=1)


def test_authority_waits_while_the_measure_is_off_for_another_train():
    paper = guarded("hs")
    deliver(paper, train="11")
    deliver(paper, train="13")
    paper.do("A", "unsecure_order", order="1", train="11")
    assert "ORD-15" in rules_of(paper.send("A", "authority", train="13", **A_TO_B))


def test_what_is_typed_keeps_its_words_under_sao():
    crossing = {"kind": "crossing_fault", "crossing": "Driftplatsvägen", **A_TO_B}
    assert "Driftplatsvägen" in OnPaper("sao").do("TL", "issue_order", order="1", **crossing).phrase


def test_an_order_loses_no_particular():
    speed = {"order": "1", "kind": "speed", "speed": 70, **A_TO_B}
    half = OnPaper("sao").do("TL", "issue_order", signalling="half", reason="sudden", **speed)
    assert "halvutrustad" in half.phrase
    assert "ORD-1" in rules_of(OnPaper("m").send("TL", "issue_order", second_speed=20, **speed))


@pytest.mark.parametrize("said", ["Ordernummer 2027-03-114", "Order 2027-03-14", "0812-11-1234"])
def test_a_number_is_not_read_as_a_date(said):
    assert "den " not in aloud(said)


def test_the_meet_with_an_annulled_extra_train_is_proposed_dropped():
    paper = OnPaper("m")
    for order, train, calls in (
        ("1", "92", {"B": "08:30", "A": "08:40"}),
        ("2", "91", {"A": "08:45", "B": "08:55"}),
    ):
        (origin, leaves), (target, arrives) = calls.items()
        plan = [{"place": origin, "departure": leaves}, {"place": target, "arrival": arrives}]
        way = {"from": origin, "to": target}
        paper.do("TL", "extra_train", order=order, train=train, timetable=plan, **way)
    paper.do("TL", "annul_order", order="3", annuls="1")
    (proposal,) = proposals(paper.state, paper.now)
    assert (proposal.change, proposal.train, proposal.meets) == ("dropped", "91", "92")
    command = proposal.command
    paper.do("TL", command.pop("type"), order="4", **command)
    assert not proposals(paper.state, paper.now)


def test_only_the_end_that_blocked_asks_for_the_far_signal():
    paper = OnPaper("hs")
    paper.do("B", "block", cause="1", kind="a_skydd", **{"from": "B", "to": "C"})
    assert "AVS-14" in rules_of(paper.send("C", "request_measure", cause="1"))


def test_a_train_that_comes_in_leaves_the_measure_towards_the_line_on():
    paper = guarded("m")
    paper.do("B", "secure_order", order="1", kind="signal")
    deliver(paper, train="11")
    paper.do("B", "line_clear", train="11", **A_TO_B)
    paper.do("A", "train_out", train="11", **A_TO_B)
    let_in = paper.do("B", "authority", train="11", place="B", track="1")
    assert "passerat" not in let_in.phrase
    assert paper.state.get(OrderMeasure, "1", "B").off_for is None


def test_a_train_planned_for_a_barred_track_is_a_to_do_and_is_doubted_there():
    paper = OnPaper("m")
    calls = [{"place": "A", "departure": 480}, {"place": "B", "arrival": 481, "track": "1"}]
    paper.do("TL", "set_timetable", timetable={"trains": [{"train": "11", "calls": calls}]})
    barred = {"kind": "speed", "speed": 20, "place": "B", "track": "1", "track_barred": True}
    paper.do("TL", "issue_order", order="1", **barred)
    paper.do("B", "line_clear", train="11", **A_TO_B)
    paper.do("A", "train_out", train="11", **A_TO_B)
    assert ("B", "deliver_order") in to_do(paper)
    paper.now += timedelta(minutes=10)
    verdict = paper.send("B", "train_in", train="11", basis="seen", track="1", **A_TO_B)
    assert [doubt.rule.id for doubt in verdict.doubts] == ["DBT-9"]


def test_the_answer_to_a_warning_reaches_all_who_got_the_warning():
    paper = OnPaper("m")
    warning = paper.do("A", "report", subject="safety", text="Storm", **A_TO_B)
    answer = paper.send("TL", "answer_report", entry=warning.number, text="Stoppa trafiken").event
    assert {x.place for x in paper.state.all(Exchange) if x.entry == answer.number} >= {"A", "B"}
