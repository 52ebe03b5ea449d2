"""Each phrase that the regulations prescribe, word for word. More are in test_phrases.py."""

import pytest

from rulebook.spoken import aloud
from rulebook.views.todo import todos
from tests.support import OnPaper, train

A_B, B_C = {"from": "A", "to": "B"}, {"from": "B", "to": "C"}
UNTIL = {"until": "2027-03-01T10:00:00+01:00"}
ELEVEN = train("11", "A", "B")


def last(railway, *steps):
    """The phrase of the last step. A step is who signs, the command, and its fields."""
    line = OnPaper(railway)
    return [line.do(by, kind, **fields) for by, kind, fields in steps][-1].phrase


CLEAR = ("B", "line_clear", ELEVEN)
OUT = ("A", "train_out", ELEVEN)
UNSIGNALLED = {"order": "1", "kind": "speed", "speed": 70, "signalling": "none", "reason": "sudden"}
CONFIRMED = {"order": "1", "train": "11", "method": "system", "speed_set": True}
MEET = ("TL", "order_meet", {"order": "1", "train": "12", "meets": "11", "place": "C"})
MOVE = ("TL", "order_meet", MEET[2] | {"order": "2", "place": "B", "moved_from": "C"})
REMINDER = ("B", "set_reminder", {"train": "11", "place": "B"})
TWELVE = train("12", "C", "B")
TURNBACK = train("11", "D", "F", turnback="F", return_train="12")
SIGNAL = {"signal": "314", "signal_kind": "entry", "train": "626", "place": "B"}
IN_H = ("B", "block", {"from": "B", "to": "A", "track": "U", "cause": "1", "kind": "a_skydd"})
MOVING = {"order": "1", "kind": "speed", "moving": True, "work": "Rälsbyte"}

TTJ = {
    "17 Tåganmälan 3, a returning banker": (
        "Tåg 11 med pålok ut från A-stad till Byvägen klockan 08.00",
        ["m", CLEAR, ("A", "train_out", ELEVEN | {"banker": "returning", "banker_to": "Byvägen"})],
    ),
    "17 Tåganmälan 3, by its order": (
        "Tåg 11 med pålok ut från A-stad till km 5.000 klockan 08.00",
        [
            "m",
            ("TL", "issue_order", A_B | {"order": "1", "kind": "returning_banker", "km_from": 5}),
            ("A", "deliver_order", {"order": "1", "train": "11", "method": "system"}),
            CLEAR,
            ("A", "train_out", ELEVEN | {"banker": "returning"}),
        ],
    ),
    "17 Tåganmälan 4": (
        "Tåg 11 med pålok in till B-stad klockan 08.00",
        ["m", CLEAR, OUT, ("B", "train_in", ELEVEN | {"basis": "seen", "banker_in": True})],
    ),
    "17 Tåganmälan 6.1, clear": (
        "Klartanmälan för tåg 11 till B-stad återkallas",
        ["m", CLEAR, ("B", "recall", ELEVEN | {"what": "clear"})],
    ),
    "17 Tåganmälan 6.1, out": (
        "Utanmälan för tåg 11 från A-stad återkallas",
        ["m", CLEAR, OUT, ("A", "recall", ELEVEN | {"what": "out"})],
    ),
    "19 1.1": ("Klart för tåg 11 och 12 till F-stad", ["branch", ("A", "line_clear", TURNBACK)]),
    "19 3.1": (
        "Klartanmälan för tåg 11 och 12 till F-stad återkallas",
        [
            "branch",
            ("A", "line_clear", TURNBACK),
            ("D", "recall", train("11", "D", "F", what="clear")),
        ],
    ),
    "17 Avspärrning 3.1, the request": (
        "Spärra utfartsblocksignalen vid A-stad i riktning mot B-stad, spår U",
        ["hs", IN_H, ("B", "request_measure", {"cause": "1"})],
    ),
    "17 Avspärrning 3.1, the answer": (
        "Utfartsblocksignalen i riktning mot B-stad är spärrad, spår U. "
        "Spärråtgärd i A-stad för A-skydd 1: spärrad signal",
        ["hs", IN_H, ("A", "measure", {"cause": "1", "kind": "signal"})],
    ),
    "17 Avspärrning 4.3, the key": (
        "K16 är i förvar: nyckel 7, A-skydd 1",
        [
            "m",
            ("A", "block", A_B | {"cause": "1", "kind": "a_skydd", "k16": "7"}),
            ("A", "report_key", {"cause": "1", "status": "in_custody"}),
        ],
    ),
    "17 Ordergivning 4": (
        "Tåg 11 saknar giltig tågorder på sträckan A-stad till D-stad",
        ["m", ("A", "report_missing_train_order", train("11", "A", "D"))],
    ),
    "17 Tågföljd 2.5, a new meet": ("Order 1: Tåg 12 ska k-möta tåg 11 i C-stad.", ["m", MEET]),
    "17 Tågföljd 2.5, repeated": (
        "Order 1 kvitteras: Tåg 12 ska k-möta tåg 11 i C-stad.",
        ["m", MEET, ("C", "receipt_order", {"order": "1"})],
    ),
    "17 Tågföljd 2.5, to the new place": (
        "Order 2: Tåg 11 ska hållas kvar i B-stad och där k-möta tåg 12. "
        "Tåg 12 ska k-möta tåg 11 i B-stad. Tidigare mötesdriftplats är C-stad.",
        ["m", MEET, MOVE],
    ),
    "17 Tågföljd 2.5, to the old place": (
        "K-mötet för tåg 12 med tåg 11 är flyttat från C-stad till B-stad",
        ["m", MEET, MOVE, REMINDER, ("B", "pass_on_meet", {"order": "2"})],
    ),
    "17 Tågföljd 2.5, clear on a reminder": (
        "Påminnelse ordnad för tåg 11. Klart för tåg 12 till B-stad",
        [
            *("m", MEET, MOVE, REMINDER, ("B", "pass_on_meet", {"order": "2"})),
            ("B", "line_clear", TWELVE | {"meet_secured": "reminder"}),
        ],
    ),
    "17 Tågföljd 2.5, clear on an order, which carries the move": (
        "Tåg 11 har fått order om k-möte. Klart för tåg 12 till B-stad. "
        "K-mötet för tåg 12 med tåg 11 är flyttat från C-stad till B-stad",
        [
            *("m", MEET, MOVE),
            ("B", "deliver_order", {"order": "2", "train": "11", "method": "system"}),
            ("B", "line_clear", TWELVE | {"meet_secured": "ordered"}),
        ],
    ),
    "17 Signal i stopp 2, points right": (
        "Tåg 626 får passera signal 314. Växlarna ligger rätt",
        ["m", ("B", "pass_signal", SIGNAL | {"points": "right", "route": "normal"})],
    ),
    "JTF, an unstaffed place": (
        "Tåg 11 får passera samtliga signaler i B-stad. Kontrollera växlarna",
        [
            *("m", ("B", "unstaff", {"place": "B"})),
            ("C", "line_clear", train("11", "A", "C")),
            ("A", "train_out", train("11", "A", "C")),
            ("A", "pass_signal", SIGNAL | {"train": "11", "signal_kind": "all", "points": "check"}),
        ],
    ),
    "4 2, all trains": (
        "Mayday, mayday, mayday. Nödsituation, stopp för alla tåg",
        ["m", ("A", "emergency", {"kind": "stop_all", "mayday": True})],
    ),
    "4 2, one train": (
        "Tåg 11 mellan A-stad och B-stad: nödstopp",
        ["m", ("A", "emergency", ELEVEN | {"kind": "stop_train"})],
    ),
    "4 2, the power": (
        "Nödsituation – bryt strömmen",
        ["m", ("A", "emergency", {"kind": "cut_power"})],
    ),
    "4 3.5": (
        "Order 1: Mellan A-stad och B-stad är största tillåtna hastighet 70 kilometer i timmen. "
        "Nedsättningen är utan signalering. Orsak: plötsligt uppkommet behov.",
        ["m", ("TL", "issue_order", UNSIGNALLED | A_B)],
    ),
    "4 3.7, a moving site": (
        "Order 1: Mellan A-stad och B-stad: hastighetsnedsättning. Km 1.200–6.200. "
        "Sth 40 km/tim och 70 km/tim förekommer. Rälsbyte. "
        "Arbetet bedrivs i riktning från km 6.200 mot km 1.200.",
        [
            "m",
            (
                "TL",
                "issue_order",
                MOVING
                | A_B
                | {
                    "speed": 70,
                    "second_speed": 40,
                    "km_from": 1.2,
                    "km_to": 6.2,
                    "work_toward": "lower_km",
                },
            ),
        ],
    ),
    "17 Ordergivning 3.2 and 4 3.7, at a place": (
        "Tåg 11 har delgivits säkerhetsorder 1 via tekniskt system. Det är föraren på tåg 11. Jag "
        "har fått en order om 70 km/tim i D-stad och jag har matat in hastigheten i "
        "tågskyddssystemet",
        [
            "m",
            ("TL", "issue_order", UNSIGNALLED | {"place": "D"}),
            ("D", "deliver_order", CONFIRMED),
        ],
    ),
    "4 3.7, on the line": (
        "Tåg 11 har delgivits säkerhetsorder 1 via tekniskt system. Det är föraren på tåg 11. Jag "
        "har fått en order om 70 km/tim från B-stad till A-stad och jag har matat in hastigheten i "
        "tågskyddssystemet",
        ["m", ("TL", "issue_order", UNSIGNALLED | A_B), ("B", "deliver_order", CONFIRMED)],
    ),
}

WORK = ("A", "block", A_B | UNTIL | {"cause": "1", "kind": "a_arbete"})
VEHICLE = ("A", "block", A_B | UNTIL | {"cause": "3", "kind": "a_fordon", "vehicle": "MTR 12"})
POWER = ("B", "block", {"place": "B", "cause": "4", "kind": "power_off"})
WITH_LINE_BLOCK = ("B", "block", B_C | {"cause": "5", "kind": "impassable"})
SAO = {
    "§ 3:14": (
        "Utfarten klar för tåg 11 från A-stad till B-stad",
        ["sao", CLEAR, ("A", "authority", ELEVEN)],
    ),
    "§ 1:37": (
        "Order S4 1: Extratåg 11 går från A-stad till B-stad den 2027-03-01.",
        ["sao", ("TL", "extra_train", ELEVEN | {"order": "1"})],
    ),
    "§ 1:43": ("Order S9 1: Tåg 12 ska möta tåg 11 i C-stad.", ["sao", MEET]),
    "§ 21:2": (
        "Tåg 626 får passera infartssignal 314. Kontrollera växlarna",
        ["sao", ("B", "pass_signal", SIGNAL | {"points": "check"})],
    ),
    "§ 26:3": (
        "Order S10 1: Mellan A-stad och B-stad: felaktig vägskyddsanläggning, Byvägen.",
        [
            "sao",
            (
                "TL",
                "issue_order",
                A_B | {"order": "1", "kind": "crossing_fault", "crossing": "Byvägen"},
            ),
        ],
    ),
    "§ 27:2, line block": (
        "Sträckan B-stad till C-stad spärras. Orsak: ofarbart spår 5",
        ["sao-halt", WITH_LINE_BLOCK],
    ),
    "§ 29:7, line block": (
        "Spärrningen B-stad till C-stad hävs klockan 08.00",
        ["sao-halt", WITH_LINE_BLOCK, ("B", "end", {"cause": "5"}), ("B", "lift", B_C)],
    ),
    "§ 27:3": (
        "Order S10 1: Mellan A-stad och B-stad är största tillåtna hastighet 70 kilometer i "
        "timmen. Signalering med hastighetstavlor ej utförd. Sättning "
        "(Ingår inte i ordern: besiktigat av BA, felet ligger vid km 4,200.)",
        [
            "sao",
            (
                "TL",
                "issue_order",
                UNSIGNALLED
                | A_B
                | {"reason": None, "text": "Sättning", "inspected_by": "BA", "fault_km": 4.2},
            ),
        ],
    ),
    "§ 28:3": (
        "Order S10 1: Mellan A-stad och B-stad: sth 30 km/h på en sträcka av 300 m mellan km 8,000 "
        "och 9,800. Rälsbyte. Arbetet börjar vid km 8,000 och förskjuts mot km 9,800.",
        [
            "sao",
            (
                "TL",
                "issue_order",
                MOVING
                | A_B
                | {
                    "speed": 30,
                    "length": 300,
                    "km_from": 8,
                    "km_to": 9.8,
                    "work_toward": "higher_km",
                },
            ),
        ],
    ),
    "§ 29:3": (
        "Medgivande för A-arbete 1 klockan 08.00",
        [
            *("sao", WORK),
            *((end, "measure", {"cause": "1", "kind": "signal"}) for end in "AB"),
            ("A", "start", {"cause": "1"}),
        ],
    ),
    "§ 29:7, the end": (
        "Anmälan om avslutat A-arbete. "
        "A-arbete 1 på sträckan A-stad till B-stad är avslutat klockan 08.00",
        ["sao", WORK, ("A", "end", {"cause": "1"})],
    ),
    "§ 29:7, the recall": (
        "Kan hinderanmälan A-stad till B-stad återkallas?",
        ["sao", WORK, ("A", "end", {"cause": "1"}), ("A", "lift", A_B)],
    ),
    "§ 30:1": (
        "Alla spår i B-stad stängs av. Orsak: frånkoppling 4. Begärd enligt S2",
        ["sao", POWER],
    ),
    "§ 30:3": (
        "Ledningen får frånkopplas. Medgivande för frånkoppling 4 klockan 08.00",
        [
            "sao",
            POWER,
            ("B", "measure", {"cause": "4", "kind": "signal"}),
            ("B", "start", {"cause": "4"}),
        ],
    ),
    "§ 30:4": (
        "Anmälan om tillkoppling av kontaktledningen. "
        "Frånkoppling 4 i B-stad är avslutad klockan 08.00",
        ["sao", POWER, ("B", "end", {"cause": "4"})],
    ),
    "§ 31:3": (
        "Anmälan om arbete. Arbete 5, A-stad–B-stad, börjar klockan 08.00",
        ["sao", ("A", "report_work", A_B | {"cause": "5"})],
    ),
    "§ 32:3": (
        "Begäran om A-fordonsfärd. Sträckan A-stad till B-stad hinderanmäls. Orsak: A-fordonsfärd "
        "3. Fordon MTR 12. Beräknat slut klockan 10.00",
        ["sao", VEHICLE],
    ),
    "§ 32:10": (
        "Anmälan om avslutad A-fordonsfärd. "
        "A-fordonsfärd 3 på sträckan A-stad till B-stad är avslutad klockan 08.00",
        ["sao", VEHICLE, ("A", "end", {"cause": "3"})],
    ),
}


@pytest.mark.parametrize("source", TTJ | SAO)
def test_the_phrase(source):
    phrase, story = (TTJ | SAO)[source]
    assert last(*story) == phrase


def test_the_receiver_repeats_and_the_sender_says_that_it_is_right():
    line = OnPaper()
    clear = line.do("B", "line_clear", **ELEVEN)
    assert line.events[-1].phrase == f"Repeterar nr {clear.number}: Klart för tåg 11 till B-stad"
    out = line.send("A", "train_out", **ELEVEN).event
    answer = line.send("A", "acknowledge", entry=out.number, oral="B")
    assert answer.phrase == f"Rätt uppfattat, nr {out.number}: {out.phrase}"


def test_a_lifting_is_answered_as_it_was_asked():
    line = OnPaper()
    line.do("A", "block", **A_B, cause="1", kind="a_skydd")
    line.do("A", "end", cause="1")
    asked = line.do("B", "lift", **{"from": "B", "to": "A"})
    assert asked.phrase == "Kan avspärrningen B-stad till A-stad upphävas?"
    assert line.events[-1].phrase == "Avspärrningen B-stad till A-stad upphävs klockan 08.00"


@pytest.mark.parametrize(
    ("railway", "where", "at_entry", "point"),
    [
        ("m", {"place": "A"}, False, "huvudsignal 21"),
        ("m", A_B, False, "utfartssignal 21"),
        ("m", A_B, True, "driftplatsgränsen"),
        ("hs", A_B, False, "utfartsblocksignal 21"),
    ],
)
def test_the_driver_is_asked_to_report_passing_and_does(railway, where, at_entry, point):
    def next_at_a():
        return [t.command["type"] for t in todos(line.state, line.now) if t.place == "A"]

    line = OnPaper(railway)
    line.do("TL", "issue_order", **UNSIGNALLED, **where)
    line.do("A", "receipt_order", order="1")
    assert next_at_a() == ["secure_order"]
    line.do("A", "secure_order", order="1", kind="signal", at_entry=at_entry)
    line.do("A", "deliver_order", **CONFIRMED)
    asked = line.do("A", "unsecure_order", order="1", train="11", signal="21").phrase
    assert asked.endswith(f". Meddela mig när du har passerat {point}")
    assert next_at_a() == ["report_passing"]
    passed = line.do("A", "report_passing", order="1").phrase
    assert passed == f"Det är föraren på tåg 11. Jag har passerat {point}"
    assert next_at_a() == ["secure_order"]


def test_a_date_is_spoken_as_an_ordinal():
    assert aloud("den 2027-12-10") == "den tionde december"
    assert [aloud(f"2027-01-{day}") for day in ("01", "20", "22", "30", "31")] == [
        f"den {word} januari"
        for word in ("första", "tjugonde", "tjugoandra", "trettionde", "trettioförsta")
    ]


def test_a_change_of_staffing_says_what_changes_hands():
    line = OnPaper()
    line.do("TL", "issue_order", order="7", kind="speed", speed=40, km_from=20, **B_C)
    assert line.do("B", "unstaff", place="B", trains=["13"]).phrase == (
        "B-stad är obevakad. Tåg 13 har fått order om ändrad bevakning. "
        "Ny kontrolldriftplats för order 7: A-stad"
    )
    line.do("A", "deliver_order", order="7", train="11", method="system")
    line.do("C", "line_clear", **train("11", "A", "C"))
    line.do("A", "train_out", **train("11", "A", "C"))
    assert line.do("NY", "staff", place="B", train_position="before").phrase == (
        "B-stad är bevakad. Tåg 11 har inte passerat B-stad. Klartanmälan för tåg 11 till C-stad "
        "har upphört att gälla. Ny kontrolldriftplats för order 7: B-stad"
    )


@pytest.mark.parametrize(
    ("fields", "asked", "not_asked"),
    [
        ({"place": "D"}, ["angränsande områden", "motväxlarna", "200 meter"], []),
        ({"place": "B"}, ["(i boken: tåg 11)"], ["angränsande områden"]),
        ({"place": "D", "route": "normal"}, [], ["angränsande områden", "otväxlarna", "200 meter"]),
        ({"place": "B", "signal_kind": "dwarf"}, ["Motväxlarna är låsta"], ["risk för konflikt"]),
    ],
)
def test_the_checks_before_a_signal_at_stop_follow_the_case(fields, asked, not_asked):
    line = OnPaper()
    line.do("B", "line_clear", **ELEVEN)
    event = line.do(fields["place"], "pass_signal", **SIGNAL | {"points": "check"} | fields)
    checked = " ".join(event.outcome.confirmed)
    assert [each for each in asked if each not in checked] == []
    assert [each for each in not_asked if each in checked] == []


def test_a_check_that_only_the_forms_insist_on_is_stored_only_if_it_was_made():
    line = OnPaper()
    line.do("A", "block", **A_B, cause="1", kind="a_skydd")
    lesser = {"cause": "1", "kind": "reminder_sign"}
    assert line.do("A", "measure", **lesser, confirmed=False).outcome.confirmed == ()
    assert line.do("B", "measure", **lesser).outcome.confirmed == (
        "Utfartssignalen går inte att spärra",
    )


def test_an_alarm_at_a_closed_place_reaches_its_contact_dispatcher():
    line = OnPaper()
    line.do("D", "close", place="D", contact="A", oral="EXT")
    assert "A" in line.do("TL", "emergency", kind="stop_all", place="D").books
