from datetime import UTC, datetime
from zoneinfo import ZoneInfo

import pytest

from rulebook.text import clock
from tests.support import OnPaper, train

STOCKHOLM = ZoneInfo("Europe/Stockholm")


def test_a_train_report_uses_the_prescribed_phrases():
    line = OnPaper()
    eleven, twelve = train("11", "A", "B"), train("12", "B", "A")
    phrases = [
        line.do("A", "line_clear", **twelve).phrase,
        line.do("B", "train_out", **twelve).phrase,
        line.do("B", "line_clear", **eleven, after="12").phrase,
        line.do("A", "train_in", **twelve, basis="seen").phrase,
        line.do("A", "train_out", **eleven, banker="through").phrase,
        line.do("A", "recall", **eleven, what="out").phrase,
        line.do("A", "revoke_authority", **eleven).phrase,
        line.do("A", "recall", **eleven, what="clear").phrase,
    ]
    assert phrases == [
        "Klart för tåg 12 till A-stad",
        "Tåg 12 ut från B-stad klockan 08.00",
        "Då tåg 12 har kommit in är det klart för tåg 11 till B-stad",
        "Tåg 12 in till A-stad klockan 08.00",
        "Tåg 11 med pålok ut från A-stad till B-stad klockan 08.00",
        "Utanmälan för tåg 11 med pålok från A-stad återkallas",
        "Körtillstånd för tåg 11 återkallas",
        "Då-klart-anmälan för tåg 11 till B-stad återkallas",
    ]


def test_a_block_uses_the_prescribed_phrases():
    line, section = OnPaper(), {"from": "A", "to": "B"}
    block = line.do("A", "block", **section, cause="4711", kind="a_skydd")
    assert block.phrase == "Sträckan A-stad till B-stad avspärras. Orsak: A-skydd 4711"
    end = line.do("B", "end", cause="4711")
    assert end.phrase == "A-skydd 4711 på sträckan A-stad till B-stad är avslutat klockan 08.00"
    assert (
        line.do("A", "lift", **section).phrase == "Kan avspärrningen A-stad till B-stad upphävas?"
    )
    assert line.events[-1].phrase == "Avspärrningen A-stad till B-stad upphävs klockan 08.00"


def test_an_order_gives_places_and_km_in_each_direction():
    fields = {"from": "A", "to": "B", "speed": 40, "km_from": 4.1, "km_to": 3.2, "excluded": ["B"]}
    order = OnPaper().do("TL", "issue_order", order="1", kind="speed", **fields).outcome.put[0]
    speed = "är största tillåtna hastighet 40 kilometer i timmen"
    assert order.text == f"Mellan A-stad och (B-stad) {speed}. Km 3.200–4.100."
    assert order.reverse_text == f"Mellan (B-stad) och A-stad {speed}. Km 4.100–3.200."


def test_a_handover_writes_down_the_situation():
    line = OnPaper()
    line.do("B", "line_clear", **train("11", "A", "B"))
    line.do("B", "block", cause="1", kind="a_skydd", k16="7", **{"from": "B", "to": "C"})
    line.do("B", "write_note", place="B", text="Lampan är släckt", in_force=True)
    line.do("D", "write_note", place="D", text="Not here", in_force=True)
    assert line.do("B", "offer_handover", to="NY").outcome.situation == (
        "Tåg 11 A-stad–B-stad: klart 08.00",
        "B-stad–C-stad är avspärrad: A-skydd 1 (inte startat)",
        "K16-nyckel 7 är utlämnad till A-skydd 1",
        "Nr 10: Lampan är släckt",
    )


@pytest.mark.parametrize(
    ("moment", "shown"),
    [
        ((2027, 3, 1, 23, 2), "00.02"),
        ((2027, 3, 28, 0, 59), "01.59"),
        ((2027, 3, 28, 1, 0), "03.00"),
        ((2027, 10, 31, 0, 30), "02.30 CEST"),
        ((2027, 10, 31, 1, 30), "02.30 CET"),
        ((2027, 10, 31, 2, 0), "03.00"),
    ],
)
def test_times_are_local_and_never_ambiguous(moment, shown):
    assert clock(datetime(*moment, tzinfo=UTC), STOCKHOLM) == shown
