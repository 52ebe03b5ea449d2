"""The archive: PDF/A, and a period's package."""

import hashlib
import io
import zipfile
from datetime import timedelta

import msgspec
import pytest
from pypdf import PdfReader

from audit.package import write_package
from journal import clock
from journal.models import BrokenJournalError
from tests.proof.test_tampering import superuser
from tests.support import tagbok

NAMES = "Áŋŋel Čuoŧđá Šž Ïŋń Ʒǯǥǩ Łukasz Żółć Gęśląźń"


def today(line):
    return line.layout.day_of(clock.now())


def test_the_pdf_is_pdf_a_and_prints_sami_and_polish(line):
    line.do("A", "write_note", place="A", text=NAMES + " 漢")
    content = line.browser("AUD").get(line.page("book.pdf"), {"place": "A"}).getvalue()
    reader = PdfReader(io.BytesIO(content), strict=True)
    assert NAMES + " [U+6F22]" in "".join(page.extract_text() for page in reader.pages)
    xmp, [intent] = reader.xmp_metadata, reader.root_object["/OutputIntents"]
    assert (xmp.pdfaid_part, xmp.pdfaid_conformance) == ("2", "B")
    assert (xmp.dc_title["x-default"], xmp.pdf_producer) == (reader.metadata.title, "Tågbok")
    assert xmp.xmp_create_date == reader.metadata.creation_date.replace(tzinfo=None)
    assert intent["/S"] == "/GTS_PDFA1"
    assert intent["/DestOutputProfile"].get_data()[12:20] == b"mntrRGB "
    assert "/Filter" not in reader.root_object["/Metadata"]
    assert reader.trailer["/ID"]
    assert content.count(b"endstream") == content.count(b"\nendstream")
    fonts = [f.get_object() for page in reader.pages for f in page["/Resources"]["/Font"].values()]
    assert all("/FontFile2" in font["/FontDescriptor"] for font in fonts)


def test_a_package_has_the_periods_books_and_all_that_is_needed_to_verify_them(line, tmp_path):
    first = today(line)
    line.run("11", "A", "B")
    now = clock.now()
    for days in (1, 2):
        with clock.replaced_by(lambda days=days: now + timedelta(days=days)):
            line.do("A", "write_note", place="A", text=f"Dag {days}")
    second = line.layout.day_of(now + timedelta(days=1))
    write_package(line.railway, first, second, tmp_path / "package.zip")
    with zipfile.ZipFile(tmp_path / "package.zip") as package:
        package.extractall(tmp_path)
        names = set(package.namelist())
    assert {f"pdf/{first}/A.pdf", f"pdf/{first}/B.pdf"} < names
    assert [name for name in names if name.startswith("pdf/") and str(first) not in name] == [
        f"pdf/{second}/A.pdf"
    ]
    sums = dict(x.split("  ")[::-1] for x in (tmp_path / "SHA256SUMS").read_text().splitlines())
    assert sums == {
        name: hashlib.sha256((tmp_path / name).read_bytes()).hexdigest()
        for name in names - {"SHA256SUMS"}
    }
    text = "".join(x.extract_text() for x in PdfReader(tmp_path / f"pdf/{second}/A.pdf").pages)
    assert "Dag 1" in text
    assert (tmp_path / "kontrollpunkt.txt").read_text().splitlines()[2] in text
    given = ("--key", tmp_path / "nyckel.txt", "--checkpoint", tmp_path / "kontrollpunkt.txt")
    assert tagbok("verify", tmp_path / "bok.jsonl", "--strict", *given).returncode == 0


def test_a_place_that_has_been_taken_out_keeps_its_book(line, tmp_path):
    line.do("C", "write_note", place="C", text="Sista dagen")
    line.do("C", "unstaff", place="C")
    layout = msgspec.to_builtins(line.layout)
    del layout["places"]["C"]
    layout["lines"] = [{"system": "M", "places": ["A", "B", "D", "X"]}]
    line.do("ADM", "set_layout", layout=layout)
    write_package(line.railway, today(line), today(line), tmp_path / "package.zip")
    with zipfile.ZipFile(tmp_path / "package.zip") as package:
        pages = PdfReader(io.BytesIO(package.read(f"pdf/{today(line)}/C.pdf"))).pages
    assert "Sista dagen" in "".join(page.extract_text() for page in pages)


@pytest.mark.parametrize("damage", [{"signature": bytes(64)}, {"places": []}])
def test_a_damaged_journal_gives_no_package(line, tmp_path, damage):
    with superuser(line) as entries:
        entries.filter(number=5).update(**damage)
    with pytest.raises(BrokenJournalError):
        write_package(line.railway, today(line), today(line), tmp_path / "package.zip")
    assert list(tmp_path.iterdir()) == []


def test_the_log_says_where_a_wrong_clock_has_left_a_gap(line):
    now = clock.now()
    for days in (360, 360, 0):
        with clock.replaced_by(lambda days=days: now + timedelta(days=days)):
            line.do("A", "write_note", place="A", text="x")
    content = line.browser("AUD").get(line.page("book.pdf"), {"place": "A"}).getvalue()
    assert (
        "Löpnr 2–3 står under en annan dag"
        in PdfReader(io.BytesIO(content)).pages[1].extract_text()
    )


def test_no_extract_is_signed_for_a_place_that_does_not_exist(line):
    period = {"since": "2020-01-01T00:00Z", "until": "2020-01-02T00:00Z"}
    assert [line.get("AUD", "export", place=x, **period).status_code for x in "AZ"] == [200, 400]
