import re
import secrets

import pytest
from django.test import Client

from accounts import totp
from accounts.invitations import invitation_path
from accounts.models import Membership
from tests.railway import PASSWORD, TestRailway


def log_in(person, password=PASSWORD, address="192.0.2.1", **more):
    given = {"username": person.username, "password": password, **more}
    return Client(REMOTE_ADDR=address).post("/login", given)


def test_guessing_is_stopped_without_locking_the_owner_out_elsewhere(line):
    person = line.person("A")
    assert [log_in(person, "wrong").status_code for _ in range(6)] == [200] * 5 + [429]
    assert log_in(person).status_code == 429
    assert log_in(person, address="192.0.2.2").status_code == 302


def test_a_new_password_ends_a_lock_out(line):
    person = line.person("A")
    assert [log_in(person, "wrong").status_code for _ in range(6)][-1] == 429
    Client().post(invitation_path(person), dict.fromkeys(("password", "again"), "a new long one"))
    assert log_in(person, "a new long one").status_code == 302


def test_a_one_time_code_is_needed_once_it_is_on_and_works_once(line):
    person, browser = line.person("A"), line.browser("A")
    browser.get("/account")
    codes = totp.generator(browser.session["totp_salt"])
    used = codes.now()
    browser.post("/account", {"codes": "", "codes-current": PASSWORD, "codes-code": used})
    assert "Engångskoden" in log_in(person).text
    assert "Engångskoden" in log_in(person, code=used).text
    person.refresh_from_db()
    assert log_in(person, code=codes.at((person.totp_step + 1) * 30)).status_code == 302


def test_a_token_is_shown_once_is_not_stored_and_can_be_revoked(line):
    browser = line.browser("A")
    wanted = {"token": "", "token-railway": line.slug, "token-label": "x", "token-days": 1}
    assert 'id="secret"' not in browser.post("/account", wanted | {"token-current": "no"}).text
    page = browser.post("/account", wanted | {"token-current": PASSWORD}).text
    secret = line.tokens["A"] = re.search(r'id="secret">([^<]+)', page)[1]
    assert line.get("A", "state").status_code == 200
    assert secret not in str(list(line.person("A").keys.values()))
    browser.post("/account", {"revoke": line.member("A").key.id})
    assert line.get("A", "state").status_code == 401


def test_a_session_without_its_key_opens_no_account(line):
    browser = line.browser("A")
    del browser.cookies["tagbok_key"]
    assert browser.get("/account").status_code == 302


def test_an_invitation_works_once(line):
    person = {"name": "N", "username": secrets.token_hex(6), "signature": "NY", "roles": "auditor"}
    page = line.browser("ADM").post(line.page("people"), person).text
    link = re.search(r'id="invitation">([^<]+)', page)[1]
    chosen = {"password": PASSWORD, "again": PASSWORD}
    assert Client().post(link, chosen).status_code == 302
    assert Client().post(link, chosen).status_code == 403
    again = line.browser("ADM").post(
        line.page("people"), person | {"username": "x", "signature": "ny"}
    )
    assert "Signaturen är upptagen" in again.text


def test_an_administrator_cannot_take_over_someone_from_another_railway(line):
    outsider = TestRailway().person("A")
    added = {"name": "N", "username": outsider.username, "signature": "UT", "roles": "auditor"}
    browser = line.browser("ADM")
    assert 'id="invitation"' not in browser.post(line.page("people"), added | {"exists": "on"}).text
    membership = Membership.objects.get(railway=line.railway, person=outsider)
    page = browser.post(line.page(f"people/{membership.pk}"), {"invite": ""})
    assert page.status_code == 200
    assert 'id="invitation"' not in page.text


def test_the_last_administrator_stays(line):
    own = Membership.objects.get(railway=line.railway, signature="ADM")
    page = line.browser("ADM").post(line.page(f"people/{own.pk}"), {"save": "", "roles": "auditor"})
    assert "måste ha en administratör" in page.text


@pytest.mark.parametrize(("password", "keeper"), [(PASSWORD, "NY"), ("wrong", "A")])
def test_handover_on_one_computer_changes_the_login_only_with_the_duty(line, password, keeper):
    line.person("NY")
    line.do("A", "offer_handover", to="NY")
    browser = line.browser("A")
    given = {"password": password, "confirmed": "on", "seen": line.state.number}
    browser.post(line.page("handover"), given)
    assert browser.get(line.api("state")).json()["places"][0]["dispatcher"] == keeper
    assert f"Sign. {keeper}" in browser.get(line.page("desk")).text


def test_a_key_that_calls_too_fast_is_told_to_wait(line, settings):
    settings.REQUESTS_PER_MINUTE = 2
    answers = [line.get("A", "state") for _ in range(6)]
    assert any(a.status_code == 429 and a["Retry-After"] for a in answers)
    assert line.get("B", "state").status_code == 200
