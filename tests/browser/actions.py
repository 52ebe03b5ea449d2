from playwright.sync_api import expect


def press(scope, name):
    """A step is a button if one click signs it, and a link if it opens a form."""
    steps = scope.get_by_role("button", name=name, exact=True)
    step = steps.or_(scope.get_by_role("link", name=name, exact=True)).first
    step.wait_for()
    # A page is drawn a moment before its scripts have run.
    step.page.wait_for_load_state()
    step.click()


def card(page, title):
    return page.get_by_role("region", name=title, exact=True)


def answer(page, text, label="Rätt uppfattat"):
    row = page.locator("#inbox .row:not(.gone)", has_text=text)
    press(row, label)
    expect(row).to_have_count(0)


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
    form = page.locator("#dialog form")
    expect(form).to_be_visible()
    fill(form, fields)
    confirm(form, confirming)
    press(form, "Signera")
    expect(form).to_be_hidden()


def sign_in_spite_of(page, doubt):
    """After a click that the rules wondered at."""
    form = page.locator("#dialog form")
    form.locator(".doubt", has_text=doubt).get_by_role("checkbox").check()
    sign(page)


def from_menu(row, name):
    row.locator("summary").click()
    press(row, name)
