import base64
import csv
import io
from datetime import timedelta

import pytest
from pypdf import PdfReader

from journal import clock
from journal.proof import merkle
from journal.proof.notes import Checkpoint, NoteKey
from tests.railway import TestRailway
from tests.support import START, train

SECTION = {"from": "A", "to": "B"}


@pytest.fixture(scope="module")
def day(servers):
    now = [START]
    with clock.replaced_by(lambda: now[0]):
        line = TestRailway()
        line.run("11", "A", "B")
        line.send("A", "train_out", **train("13", "A", "B"))
        line.block = line.do("A", "block", ack=False, cause="4711", kind="a_skydd", **SECTION)
        now[0] += timedelta(minutes=10)
        line.do("B", "acknowledge", entry=line.block.number)
        line.do("A", "end", cause="4711", time=START.isoformat())
        line.do("B", "lift", **SECTION)
        line.note = line.do("A", "write_note", place="A", text="ÖVERGÅNG <b>ŋ", note="=1+1")
        line.do("A", "correct", entry=line.note.number, reason="Fel", note="@SUM(A1)")
        line.person("NY")
        line.do("A", "offer_handover", to="NY")
        line.do("NY", "accept_handover", seen=line.state.number)
        line.do("C", "train_out", **train("15", "C", "D"), deviation="Gick mot stopp")
    line.auditor = line.browser("AUD")
    return line


def types(day, query):
    rows = day.auditor.get(day.page(f"audit?{query}")).context["rows"]
    return [row.body.type for row in rows]


@pytest.mark.parametrize(
    ("query", "expected"),
    [
        ("train=11&oldest=on", ["line_clear", "train_out", "train_in"]),
        ("q=övergång", ["write_note"]),
        ("q=overgang", []),
        ("section=C|D", ["train_out"]),
        ("person=NY", ["accept_handover"]),
        ("place=B&type=lift&since=2027-03-01T08:05", ["lift"]),
        ("cause=4711", ["lift", "end", "block"]),
        ("list=deviations", ["train_out"]),
        ("list=corrections", ["correct"]),
        ("list=late", ["end"]),
        ("list=slow", ["block"]),
    ],
)
def test_finding(day, query, expected):
    assert types(day, query) == expected


def test_refused_attempts_are_listed(day):
    assert (
        "Tåg 13 har inte klart till B-stad (TAM-1)"
        in day.auditor.get(day.page("audit/refusals")).text
    )


def test_a_thread_has_both_signatures_and_can_be_followed(day):
    response = day.auditor.get(day.page(f"entries/{day.block.number + 1}"))
    assert [(r.body.signature, s["holds"]) for r, s in response.context["thread"]] == [
        ("A", True),
        ("B", True),
    ]
    followed = {label: types(day, query) for label, query in response.context["threads"]}
    assert followed["Hela avspärrningen"] == ["block", "end", "lift"]
    shift = followed["Passet i A-stad"]
    assert (shift[0], shift[-1]) == ("take_duty", "accept_handover")


def test_going_back(day):
    then = day.auditor.get(day.page("audit/past?time=2027-03-01T08:05"))
    assert then.context["entry"].number == day.block.number
    assert "A-stad–B-stad är avspärrad" in then.text
    assert then.context["duties"][0].dispatcher == "A"
    assert day.auditor.get(day.page("audit/past")).context["duties"][0].dispatcher == "NY"


def test_the_csv_opens_in_swedish_excel_and_runs_nothing(day):
    content = day.auditor.get(day.page("audit?format=csv")).getvalue()
    assert content.startswith(b"\xef\xbb\xbfNr;Skriven;")
    rows = list(csv.DictReader(io.StringIO(content.decode("utf-8-sig")), delimiter=";"))
    assert len(rows) == day.state.number
    assert [row["Anmärkning"] for row in rows if row["Anmärkning"]] == ["'=1+1", "'@SUM(A1)"]


def test_the_pdf_has_the_whole_day_and_its_checkpoint(day):
    pdf = PdfReader(
        io.BytesIO(day.auditor.get(day.page("book.pdf?place=A&day=2027-03-01")).getvalue())
    )
    text = "\n".join(page.extract_text() for page in pdf.pages)
    assert "Bok för A-stad, 2027-03-01" in text
    assert "ÖVERGÅNG <b>ŋ" in text
    assert day.get("AUD", "checkpoint").json()["root"] in text
    fonts = [
        font.get_object() for page in pdf.pages for font in page["/Resources"]["/Font"].values()
    ]
    assert all("/FontFile2" in font["/FontDescriptor"] for font in fonts)


def test_proofs_from_the_api_hold(line):
    def checkpoint():
        document = line.get("AUD", "checkpoint").json()
        key = NoteKey.parse(document["key"])
        return Checkpoint.opened(document["checkpoint"], key.name, [key.public])

    def proof(kind, **query):
        nodes = line.get("AUD", f"proofs/{kind}", **query).json()["proof"]
        return [base64.b64decode(node) for node in nodes]

    old = checkpoint()
    for _ in range(45):
        line.run("11", "A", "B")
    new = checkpoint()
    assert new.root == merkle.root_of(bytes(entry.hash) for entry in line.entries)
    assert merkle.is_consistent(
        old.size, new.size, old.root, new.root, proof("consistency", first=old.size)
    )
    for number in (1, 64, 65, 200, new.size):
        leaf = bytes.fromhex(line.get("AUD", f"entries/{number}").json()["hash"])
        assert merkle.is_included(
            leaf, number - 1, new.size, proof("inclusion", entry=number), new.root
        )
    assert line.get("AUD", "proofs/inclusion", entry=new.size + 1).status_code == 400
