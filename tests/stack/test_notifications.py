"""With the real web server, Redis and Celery worker."""

import json
import signal
from contextlib import contextmanager

import httpx
import pytest
from websockets.exceptions import InvalidStatus
from websockets.sync.client import connect

from dispatch.files.railway import read_railway
from dispatch.files.source import Source
from dispatch.files.timetable import read_timetable
from dispatch.models import Notification
from dispatch.replay import FIRST_DAY, Report, work_through
from journal.models import Outbox
from rulebook import Verdict
from rulebook.sent import as_data
from tests.railway import TestRailway
from tests.support import eventually, train


def stream(site, line, **headers):
    address = site.url.replace("http", "ws") + line.api("stream")
    return connect(address, additional_headers=headers, proxy=None)


def heard_of(socket, number):
    while (message := json.loads(socket.recv(30)))["number"] < number:
        pass
    return message


def post(site, line, by, command):
    address = site.url + line.api("commands")
    return httpx.post(address, json=command, headers=line.headers(by), trust_env=False)


def told(line, number):
    return Notification.objects.filter(railway=line.railway, number=number)


@contextmanager
def stopped(site, name):
    part = next(part for part in site.parts if part.name == name)
    part.signal(signal.SIGKILL)
    part.finish()
    try:
        yield
    finally:
        part.start()


def test_the_neighbour_is_told_and_its_answer_recorded(site, line):
    with stream(site, line, **line.headers("A")) as socket:
        heard_of(socket, 1)
        number = post(site, line, "B", {"type": "line_clear", **train("11", "A", "B")}).json()[
            "number"
        ]
        assert heard_of(socket, number)["places"] == ["A", "B"]
    notification = eventually(told(line, number).first)
    assert (notification.place, notification.acknowledged) == ("A", None)
    assert notification.due > notification.delivered
    post(site, line, "A", {"type": "acknowledge", "entry": number})
    eventually(told(line, number).filter(acknowledged_by="A", due=None).exists)


@pytest.mark.parametrize("name", ["Redis", "The worker"])
def test_with_a_part_down_entries_are_written_and_desks_catch_up(site, line, name):
    with stopped(site, name), stream(site, line, **line.headers("A")) as socket:
        response = post(site, line, "B", {"type": "line_clear", **train("11", "A", "B")})
        number = response.json()["number"]
        assert heard_of(socket, number)["number"] == number
        assert Outbox.objects.filter(railway=line.railway, number=number).exists()
    eventually(told(line, number).exists, 60)


def test_an_unanswered_exchange_is_escalated(site):
    line = TestRailway(acknowledge_minutes=0)
    clear = line.do("B", "line_clear", ack=False, **train("11", "A", "B"))
    eventually(told(line, clear.number).exclude(escalated=None).exists)


def test_another_site_cannot_open_the_stream_with_our_cookie(site, line):
    cookie = f"tagbok_key={line.browser('A').cookies['tagbok_key'].value}"
    with stream(site, line, Cookie=cookie, Origin=site.url) as socket:
        assert heard_of(socket, 1)["number"] == line.state.number
    with pytest.raises(InvalidStatus):
        stream(site, line, Cookie=cookie, Origin="https://elsewhere.example")


class OverTheApi:
    def __init__(self, site, line):
        self.line, self.client = line, httpx.Client(base_url=site.url, trust_env=False)

    @property
    def state(self):
        return self.line.state

    def submit(self, command, actor, now):
        headers = self.line.headers(actor.signature)
        response = self.client.post(
            self.line.api("commands"), json=as_data(command), headers=headers
        )
        assert response.status_code == 201, response.text
        return Verdict(self.line.entries.get(number=response.json()["number"]).body, (), (), "")


def test_a_whole_day_on_fryksdalsbanan(site, shared):
    layout = read_railway(Source.at(shared / "fryksdalsbanan/railway.yaml"))
    timetable = read_timetable(Source.at(shared / "fryksdalsbanan/timetable.csv"), layout)
    line, report = TestRailway(layout), Report()
    work_through(OverTheApi(site, line), timetable.runs(layout, FIRST_DAY), report)
    assert (report.sections_run, report.refusals) == (61, [])
    eventually(lambda: not Outbox.objects.filter(railway=line.railway).exists())
    owed = {(e.number, p) for e in line.entries for p in e.places if p != e.body.outcome.at}
    notifications = Notification.objects.filter(railway=line.railway)
    assert set(notifications.exclude(delivered=None).values_list("number", "place")) == owed
    assert (len(owed), notifications.exclude(acknowledged=None).count()) == (61 * 6, 61 * 3)
