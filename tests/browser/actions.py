import re
from contextlib import contextmanager
from datetime import UTC, datetime, timedelta

import msgspec
from playwright.sync_api import expect

from journal import clock
from rulebook.timetable import Call, Timetable, Train


def plan(line, trains):
    """Each train's calls: a place, and minutes from now."""
    local = datetime.now(UTC).astimezone(line.layout.zone)
    now = local.hour * 60 + local.minute
    made = tuple(
        Train(
            train=number,
            dates=(local.date(),),
            calls=tuple(
                Call(place=p, arrival=now + m, departure=now + m) for p, m in calls.items()
            ),
        )
        for number, calls in trains.items()
    )
    line.do("ADM", "set_timetable", timetable=msgspec.to_builtins(Timetable(trains=made)))


@contextmanager
def minutes_ago(minutes):
    with clock.replaced_by(lambda: datetime.now(UTC) - timedelta(minutes=minutes)):
        yield


def named(scope, name):
    """A step on the sheet goes on to name its train."""
    pattern = re.compile(rf"^(\+ )?{re.escape(name)}( ?,|$)")
    steps = scope.get_by_role("button", name=pattern)
    return steps.or_(scope.get_by_role("link", name=pattern)).first


def press(scope, name):
    step = named(scope, name)
    step.wait_for()
    # A page is drawn a moment before its scripts have run.
    step.page.wait_for_load_state()
    step.click()
    return step.page


def bar(page):
    return page.locator("#bar-armed form")


def region(page, title):
    return page.get_by_role("region", name=title, exact=True)


def train_row(page, number):
    button = page.locator(f'[data-choose="train|{number}"]')
    return page.locator("#sheet tr:not(.gone)", has=button).last


def work_row(page, name):
    return page.locator("#sheet tr.across:not(.gone)", has_text=name)


def waiting(page, text):
    return page.locator("#inbox .row:not(.gone)", has_text=text)


def do(scope, name, confirming=0, word=None, doubt=None):
    """A click puts the step in the bar, and it is signed there."""
    form = bar(press(scope, name))
    expect(form.locator(".to-sign")).to_be_visible()
    confirm(form, confirming)
    if word:
        form.locator("[name=guard]").fill(word)
    if doubt:
        form.locator(".doubt", has_text=doubt).get_by_role("checkbox").check()
    press(form, "Signera")
    expect(form).to_have_count(0)


def answer(page, text, label="Kvittera", **deliberate):
    row = waiting(page, text)
    do(row, label, **deliberate)
    expect(row).to_have_count(0)


def keys(page, *pressed):
    for key in pressed:
        page.keyboard.press(key)


def offered(opener):
    """The steps that the bar offers for a row, or for a link under the sheet."""
    opener.page.wait_for_load_state()
    opener.locator("[data-choose]").or_(
        opener.and_(opener.page.locator("[data-choose]"))
    ).first.click()
    return opener.page.locator("#bar-offer")


def begin(page, link, step):
    press(offered(named(page.locator(".beginnings"), link)), step)


def fill(form, fields):
    for name, value in fields.items():
        control = form.locator(f'[name="{name.rstrip("_")}"]').first
        if not control.is_visible():
            form.get_by_text("Fler uppgifter", exact=True).click()
        if value is True:
            control.check()
        elif control.evaluate("element => element.tagName") == "SELECT":
            control.select_option(value)
        else:
            control.fill(value)


def confirm(form, count):
    boxes = form.locator("[data-checklist] input")
    expect(boxes).to_have_count(count)
    for box in boxes.all():
        box.check()


def sign(page, confirming=0, **fields):
    form = page.locator("dialog[open] form")
    expect(form).to_be_visible()
    fill(form, fields)
    confirm(form, confirming)
    press(form, "Signera")
    expect(form).to_have_count(0)
