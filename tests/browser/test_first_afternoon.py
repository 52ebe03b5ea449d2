"""From an empty installation to a train worked by keyboard alone."""

import re
from datetime import datetime, timedelta
from zoneinfo import ZoneInfo

import pytest
from playwright.sync_api import expect

from tests.browser.actions import do, press
from tests.railway import PASSWORD
from tests.support import ROOT, serving

PEOPLE = {"AV": "Alvik", "BS": "Björksta", "DM": "Dalmo"}
KEYS_FOR_ONE_TRAIN = 14


@pytest.fixture
def installation(chromium, tmp_path):
    with serving("serve", tmp_path / "data") as running:
        yield running


def choose_password(page, button):
    page.get_by_label("Nytt lösenord").fill(PASSWORD)
    page.get_by_label("Upprepa lösenordet").fill(PASSWORD)
    press(page, button)


def upload(page, file, shown):
    page.get_by_label("Fil").set_input_files(file)
    press(page, "Förhandsvisa")
    expect(page.locator("main")).to_contain_text(shown)
    press(page, "Fastställ och signera")
    expect(page.locator(".notice").first).to_contain_text("Signerat")


def timetable():
    now = datetime.now(ZoneInfo("Europe/Stockholm"))
    # With no running time, the train is not doubted for coming in at once.
    a = b = c = f"{now - timedelta(minutes=1):%H.%M}"
    text = f"Tåg;Driftplats;Ank;Avg\r\n101;Alvik;;{a}\r\n101;Björksta;{b};{b}\r\n101;dm;{c};\r\n"
    return {"name": "tåg.csv", "mimeType": "text/csv", "buffer": text.encode("cp1252")}


def set_up(page):
    page.get_by_label("Fullständigt namn").fill("Administratör")
    page.get_by_label("Användarnamn").fill("admin")
    choose_password(page, "Skapa kontot")
    page.get_by_label("Järnvägens namn").fill("Provbanan")
    page.get_by_label("Din signatur").fill("AD")
    press(page, "Skapa järnvägen")
    upload(page, ROOT / "static" / "templates" / "railway.csv", "Björksta")
    press(page, "Tidtabell")
    upload(page, timetable(), "Konflikter: 0")
    press(page, "Personal")
    for signature, place in PEOPLE.items():
        page.get_by_label("Fullständigt namn").fill(f"Tågklarerare {place}")
        page.get_by_label("Användarnamn").fill(signature.lower())
        page.get_by_label("Signatur", exact=True).fill(signature)
        page.get_by_label("Tågklarerare").check()
        press(page, "Lägg till")
        expect(page.locator(".notice").first).to_contain_text(place)
        yield signature, page.locator("#invitation").inner_text()


def test_from_an_empty_installation_to_a_train_worked_by_keyboard(installation, window):
    page = window(installation.url)
    expect(page.get_by_label("Installationskod")).to_have_value("")
    page.goto(re.search(r"http\S+code=\w+", installation.greeting)[0])
    desks, keys = {}, dict.fromkeys(PEOPLE, 0)
    for signature, link in set_up(page):
        desk = desks[signature] = window(link)
        choose_password(desk, "Spara")
        do(desk.locator(".row", has_text=PEOPLE[signature]), "Träd i tjänst")
        expect(desk.locator("#sheet")).to_be_visible()

    def key(signature, letter):
        desk = desks[signature]
        step = desk.locator(f'[data-hotkey="{letter}"]').first
        expect(step).to_be_visible()
        offered = desk.locator(f'[data-step="{step.get_attribute("data-step")}"]')
        desk.keyboard.press(letter)
        desk.keyboard.press("Enter")
        keys[signature] += 2
        expect(offered).to_have_count(0)

    for desk in desks.values():
        desk.mouse.move(0, 0)
    for sender, receiver in (("AV", "BS"), ("BS", "DM")):
        key(sender, "B")
        expect(desks[receiver]).to_have_title(re.compile(r"^\(1\) "))
        key(receiver, "L")
        key(sender, "K")
        key(sender, "U")
        key(receiver, "K")
        key(receiver, "I")
        key(sender, "K")
    expect(desks["DM"].locator("#sheet tr.done")).to_contain_text("101")
    expect(desks["BS"]).to_have_title("Björksta · Tågbok")
    assert keys["BS"] == KEYS_FOR_ONE_TRAIN
