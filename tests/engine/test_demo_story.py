from datetime import datetime

import pytest

from dispatch.files.railway import read_railway
from dispatch.files.source import Source
from rulebook import Actor, MemoryJournal
from rulebook.records import Hold
from tagbok.demo.cast import CAST
from tagbok.demo.seed import tell_the_story
from tests.support import ROOT

ROLES = {account.signature: (account.role,) for account in CAST}
MOMENTS = [
    *(f"2027-03-01T{hour:02}:{(7 * hour + 3) % 60:02}:40+01:00" for hour in (0, 1, 4, 9, 17, 23)),
    *(f"2027-03-28T{hour:02}:20+00:00" for hour in (0, 1, 2, 4)),
    *(f"2027-10-31T{hour:02}:50+00:00" for hour in (0, 1, 2, 4)),
]


class WithTheCast(MemoryJournal):
    def submit(self, command, actor, now):
        return super().submit(command, Actor(actor.signature, ROLES[actor.signature]), now)


@pytest.mark.parametrize("moment", MOMENTS)
def test_the_demo_has_trains_under_way_whenever_it_is_started(moment):
    journal = WithTheCast()
    layout = read_railway(Source.at(ROOT / "tagbok" / "demo" / "railway.yaml"))
    tell_the_story(journal, layout, datetime.fromisoformat(moment))
    assert any(hold.is_out for hold in journal.state.all(Hold))
