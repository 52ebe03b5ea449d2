from datetime import timedelta

import msgspec
import pytest

from accounts.models import Railway
from dispatch import exercise
from dispatch.files.railway import read_railway
from dispatch.files.source import Source
from dispatch.notifications import note_contact
from journal import clock
from journal.models import RefusedCommand
from rulebook.records import Duty, Request
from tagbok.demo.seed import timetable
from tests.railway import TestRailway
from tests.support import ROOT, START


def railway(**options):
    layout = read_railway(Source.at(ROOT / "tagbok" / "demo" / "railway.yaml"))
    with clock.replaced_by(lambda: START - timedelta(minutes=4)):
        line = TestRailway(layout, is_staffed=False, **options)
        line.do("ADM", "set_timetable", timetable=msgspec.to_builtins(timetable(0)))
    return line


def play(line, first, last, each_turn=lambda: None):
    for half_minute in range(2 * first, 2 * last):
        with clock.replaced_by(lambda n=half_minute: START + timedelta(seconds=30 * n)):
            each_turn()
            exercise.take_turn(line.railway)


@pytest.mark.usefixtures("servers")
class TestSimulation:
    def test_trains_follow_the_timetable_from_end_to_end(self):
        line = railway(is_exercise=True, is_simulated=True)
        play(line, -3, 62)
        arrivals = {
            (e.train, e.section) for e in line.entries.filter(type__in=("train_in", "arrive"))
        }
        assert {section for train, section in arrivals if train == "133"} == {
            *("Av|Bs", "Bs|Dm", "Dm|En", "En|Fv", "Fv|Gå")
        }
        assert ("333", "Dm|Lö") in arrivals
        assert all(entry.body.exercise for entry in line.entries)
        assert not RefusedCommand.objects.filter(railway=line.railway).exists()

    def test_a_person_relieves_the_simulator_and_is_then_waited_for(self):
        line = railway(is_exercise=True, is_simulated=True)
        play(line, -4, -3)
        assert line.browser("ME").post(line.page("relieve"), {"place": "Bs"}).status_code == 302
        with clock.replaced_by(lambda: START):
            line.do("ME", "accept_handover", seen=line.state.number)
        play(line, 0, 3)
        assert line.state.get(Duty, "Bs").dispatcher == "ME"
        assert [(r.train, r.target) for r in line.state.all(Request)] == [("133", "Bs")]

    def test_a_desk_that_is_open_is_left_alone(self):
        line = railway(is_exercise=True, is_simulated=True)
        play(line, -3, 2, lambda: note_contact(line.railway, ["Bs"]))
        assert line.entries.filter(initials="sim.Bs").exclude(type="take_duty").count() == 0

    def test_a_real_railway_is_never_simulated(self):
        line = railway()
        Railway.objects.filter(pk=line.railway.pk).update(is_simulated=True)
        line.railway.refresh_from_db()
        play(line, 0, 2)
        assert line.state.number == 2


def test_a_train_that_enters_the_book_halfway_is_not_expected_at_its_start(servers):
    line = TestRailway()
    calls = [
        {"place": "A", "departure": 480},
        {"place": "B", "arrival": 490, "departure": 491},
        {"place": "C", "arrival": 500},
    ]
    with clock.replaced_by(lambda: START + timedelta(minutes=15)):
        line.do("TL", "set_timetable", timetable={"trains": [{"train": "77", "calls": calls}]})
        assert 'data-hotkey="B"' in line.browser("A").get(line.page("desk")).text
        line.run("77", "B", "C")
        assert 'data-hotkey="B"' not in line.browser("A").get(line.page("desk")).text
