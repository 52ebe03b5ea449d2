"""Every form on every page, filled in properly and sent with each of its buttons."""

import re
import secrets
from itertools import cycle
from urllib.parse import urljoin

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.db import transaction
from django.test import Client

from accounts import totp
from accounts.invitations import invitation_path, setup_path
from accounts.models import Person
from journal import clock, webhooks
from journal.forms.views import WITHOUT_FORM
from journal.models import Webhook
from rulebook import COMMANDS
from tests.railway import PASSWORD
from tests.support import ROOT, SCENARIOS
from tests.web.forms import Forms
from tests.web.test_access import ALLOWED, MEMBERS, PAGE, POST_ONLY, address

COMPLAINT = re.compile(r'class="(?:notice error|reason|errorlist)[^>]*>(?!</)(.+?)</')
UNSEEN = re.compile(r"<template.*?</template>|<p [^>]*\bhidden\b.*?</p>", re.DOTALL)
GRID = {"t1-train": "7", "t1-from": "B", "t1-from_clear": "2026-01-01 08.05", "oral-B": "B"}
TIMETABLE = b"train,place,arrival,departure\n1,A,,10:00\n1,B,10:20,\n"
# Its buttons lead to another seat's address, and tests/stack/test_demo.py presses them.
ELSEWHERE = {"demo.html"}
# They need a link, and test_links.py and tests/browser/test_field.py send them.
ELSEWHERE |= {"field/entrance.html", "field/run.html", "field/work.html"}
ELSEWHERE |= {"field/site.html", "field/hand_back.html"}


class Visitor:
    def __init__(self, line):
        self.line, self.faults, self.templates, self.sent = line, [], set(), 0
        self.calls = {"place": cycle("ABCD"), "departure": cycle(f"{h}:00" for h in range(6, 10))}

    def typed(self, client, path, name, kind, is_required=False):
        word = name.rpartition("-")[2]
        if kind == "file":
            railway = (SCENARIOS / "railways" / "m.yaml").read_bytes()
            file = ("m.yaml", railway) if path.endswith("layout") else ("t.csv", TIMETABLE)
            return SimpleUploadedFile(*file)
        if name == "codes-code":
            return totp.generator(client.session["totp_salt"]).now()
        if word == "username":
            return self.line.person("B").username if path == "/login" else secrets.token_hex(5)
        if path.endswith("timetable/train") and name in ("place", "departure"):
            return next(self.calls[name])
        if name in GRID:
            return GRID[name]
        if kind == "checkbox":
            return word in ("roles", "confirmed")
        by_name = {"url": "http://127.0.0.1/hook", "signature": "NYA", "until": "2030-01-01T00:00"}
        by_name |= dict.fromkeys(("backup_time", "period_start", "period_end", "begins"), "08.00")
        by_name |= {"calls": "A 10:00\nB 10:20"} | ({"since": "08.00"} if "/do/" in path else {})
        by_kind = {"password": PASSWORD, "date": "2027-03-01", "datetime-local": "2027-03-01T08:00"}
        by_kind["time"] = "08:00"
        return (by_name.get(word) or by_kind.get(kind, "1")) if is_required else None

    def visit(self, log_in, path):
        """Each button is pressed on a page that has just been opened, and then undone."""
        first = log_in().get(path, follow=True)
        if not first["Content-Type"].startswith("text/html"):
            return
        self.templates |= {template.name for template in first.templates}
        path = first.redirect_chain[-1][0] if first.redirect_chain else path
        for index, form in enumerate(Forms(first.text).found):
            is_logout = "data-logout" in form.attributes
            for button in range(0 if is_logout and "book" not in path else len(form.buttons)):
                with transaction.atomic():
                    client = log_in()
                    self.press(client, path, Forms(client.get(path).text).found[index], button)
                    transaction.set_rollback(True)

    def press(self, client, path, form, button):
        data = form.data(form.buttons[button], lambda *asked: self.typed(client, path, *asked))
        target, self.sent = urljoin(path, form.attributes.get("action", "")), self.sent + 1
        is_scripted = "data-command-form" in form.attributes
        headers = {"X-CSRFToken": client.cookies["tagbok_csrf"].value} if is_scripted else {}
        send = client.post if form.attributes.get("method") == "post" else client.get
        response = send(target, data, headers=headers, follow=True)
        said = "" if response.streaming else UNSEEN.sub("", response.text)
        if is_scripted:
            # The rules may refuse it, but not for the way that the form is made.
            faults = response.json().get("errors") if response.status_code < 500 else [said]
        else:
            faults = COMPLAINT.findall(said) or response.status_code >= 400
        if faults:
            self.faults.append((path, list(data), response.status_code, faults))
        elif not is_scripted and 'name="digest"' in said and "digest" not in data:
            self.press(client, path, next(f for f in Forms(said).found if len(f.controls) > 2), 0)


@pytest.fixture
def visitor(line, settings):
    settings.INTERNAL_WEBHOOK_HOSTS = ["127.0.0.1"]
    settings.PASSWORD_HASHERS = ["django.contrib.auth.hashers.MD5PasswordHasher"]
    line.run("11", "A", "B")
    for signature in (*MEMBERS, "B", "NY"):
        person = line.person(signature)
        person.set_password(PASSWORD)
        person.save()
    return Visitor(line)


def test_every_form_takes_what_a_browser_sends(line, visitor):
    def as_member(signature):
        return lambda: line.browser(signature, enforce_csrf_checks=True)

    def as_nobody():
        return Client(enforce_csrf_checks=True)

    with transaction.atomic():
        hook = {"url": "http://127.0.0.1/", "kind": "entries", "secret": webhooks.new_secret()}
        Webhook.objects.create(railway=line.railway, next_try=clock.now(), **hook)
        for route, allowed in ALLOWED.items():
            if route.startswith(PAGE) and "do/" not in route and not route.endswith(POST_ONLY):
                for signature in sorted(allowed):
                    visitor.visit(as_member(signature), address(route, line))
        for name in sorted(COMMANDS.keys() - WITHOUT_FORM):
            visitor.visit(as_member("A"), line.page(f"do/{name}"))
        line.do("A", "offer_handover", to="NY")
        for signature in ("A", "NY"):
            visitor.visit(as_member(signature), line.page("handover"))
        Person.objects.filter(pk=line.person("ADM").pk).update(is_superuser=True)
        for path in ("/account", "/railways/new"):
            visitor.visit(as_member("ADM"), path)
        for path in ("/login", invitation_path(line.person("NY"))):
            visitor.visit(as_nobody, path)
        Person.objects.update(is_superuser=False)
        visitor.visit(as_nobody, setup_path())
        transaction.set_rollback(True)
    assert not visitor.faults, "\n".join(map(str, visitor.faults))
    folder = ROOT / "templates"
    with_forms = {
        str(p.relative_to(folder)) for p in folder.rglob("*.html") if "<form" in p.read_text()
    }
    assert with_forms - visitor.templates == ELSEWHERE
    assert visitor.sent > len(COMMANDS)


def test_a_password_is_changed_with_the_form_as_it_is_rendered(line, visitor):
    def typed(name, *_):
        return PASSWORD if name.endswith("current") else "another long one"

    browser = line.browser("A", enforce_csrf_checks=True)
    forms = Forms(browser.get("/account").text).found
    form = next(f for f in forms if f.buttons and f.buttons[0].attributes.get("name") == "password")
    assert browser.post("/account", form.data(form.buttons[0], typed)).status_code == 302
    assert line.person("A").check_password("another long one")
