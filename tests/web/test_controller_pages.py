from datetime import timedelta

import msgspec
import pytest

from dispatch.files.source import Source
from dispatch.files.timetable import read_timetable
from journal import clock
from tests.railway import TestRailway
from tests.support import SCENARIOS, START, train


@pytest.fixture
def planned(servers):
    with clock.replaced_by(lambda: START):
        line = TestRailway()
        table = read_timetable(Source.at(SCENARIOS / "timetables" / "meet-at-c.csv"), line.layout)
        line.do("ADM", "set_timetable", timetable=msgspec.to_builtins(table))
        fields = {"from": "A", "to": "B", "speed": 40, "km_from": 3, "km_to": 4}
        line.do("TL", "issue_order", order="7", kind="speed", **fields)
        yield line


@pytest.mark.parametrize(
    ("query", "expected"),
    [
        ("kind=train&train=12", "Mellan B-stad och A-stad"),
        ("kind=train&train=11", "Km 3.000–4.000"),
        ("kind=order&order=7&train=12", "Km 4.000–3.000"),
        ("kind=stretch&from=C&to=A", "Km 4.000–3.000"),
        ("kind=stretch&from=C&to=D", "Inga säkerhetsorder"),
        ("kind=plan&train=12", "08.44"),
        ("kind=plan&train=99", "Ange ett tåg som har körplan"),
    ],
)
def test_papers_read_in_the_trains_direction(planned, query, expected):
    assert expected in planned.browser("A").get(planned.page(f"paper?{query}")).text


def test_a_places_train_list_has_its_meets(planned):
    callings = planned.browser("C").get(planned.page("trains")).context["callings"]
    assert [(calling.run.train, calling.meets) for calling in callings] == [
        ("11", []),
        ("12", ["11"]),
    ]


def test_an_extra_trains_plan_is_typed_a_place_to_a_line(planned):
    fields = train("13", "A", "C", order="8", timetable="a-stad 10.00\nB 10:10 10:12\nC-stad 10.30")
    answer = planned.browser("TL").post(planned.page("do/extra_train"), fields).json()
    assert "B-stad 10.10–10.12" in answer["phrase"]
    assert "10.12" in planned.browser("B").get(planned.page("trains")).text


def test_the_graph_shows_what_was_planned_and_what_happened(planned):
    planned.do("A", "deliver_order", order="7", train="11", method="system")
    planned.do("B", "line_clear", **train("11", "A", "B"))
    planned.do("A", "train_out", **train("11", "A", "B"))
    with clock.replaced_by(lambda: START + timedelta(minutes=20)):
        planned.do("B", "train_in", **train("11", "A", "B", basis="seen"))
        planned.do("A", "block", cause="1", kind="a_skydd", **{"from": "A", "to": "B"})
        graph = planned.browser("TL").get(planned.page("graph")).context["graph"]
    assert sorted((line.train, line.kind) for line in graph.lines) == [
        ("11", "actual"),
        ("11", "planned"),
        ("12", "planned"),
    ]
    assert {area.kind for area in graph.areas} == {"staffed", "block", "speed"}
    assert ([meet.text for meet in graph.meets], len(graph.dots)) == (["12 / 11"], 2)


def test_the_board_shows_a_desk_that_has_gone_silent(planned):
    with clock.replaced_by(lambda: START + timedelta(minutes=5)):
        planned.browser("A").get(planned.page("desk"))
        board = planned.browser("TL").get(planned.page("orders")).text
    assert "Bordet i B-stad (B) saknar kontakt" in board
    assert "Bordet i A-stad" not in board


def test_a_sao_railways_pages_use_its_words(servers):
    line = TestRailway("sao")
    desk = line.browser("B").get(line.page("desk")).text
    assert "Hinderanmäl" in desk
    assert "Avspärra" not in desk
