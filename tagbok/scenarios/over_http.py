"""A scenario's steps as API calls, each with its person's own token."""

import secrets
from contextlib import closing
from datetime import datetime
from http.client import HTTPConnection

import msgspec

from accounts.enrolment import enrol
from accounts.holders import certify_holder
from accounts.models import Railway
from accounts.signing import Scope, new_secret
from dispatch.crew import ADMINISTRATOR, Data
from journal import clock
from journal.api.documents import Problem
from rulebook.views.overview import Overview
from tagbok.scenarios.files import Action, Scenario
from tagbok.scenarios.runner import Answer, role_of


class OverHttp:
    def __init__(self, port: int, scenario: Scenario) -> None:
        self.port = port
        slug = f"scenario-{secrets.token_hex(6)}"
        self.railway = Railway.objects.create(slug=slug, name=scenario.layout.name)
        people = {ADMINISTRATOR, *scenario.duty.values()}
        for step in scenario.steps:
            if isinstance(step.action, Action) and not step.action.holder:
                people.add(step.action.by)
                if step.action.do in ("offer_handover", "reassign_duty"):
                    people.add(str(step.fields.get("to") or step.action.by)[:20])
        self.tokens = {name: enrol(self.railway, name, [role_of(name)]) for name in people}
        self.codes: dict[int, str] = {}

    def _call(self, signature: str, route: str, body: bytes | None = None) -> tuple[int, bytes]:
        authorization = {"Authorization": f"Bearer {self.tokens[signature]}"}
        return self._request(f"railways/{self.railway.slug}/{route}", body, authorization)

    def _request(self, route: str, body: bytes | None, more: dict[str, str]) -> tuple[int, bytes]:
        headers = {"Content-Type": "application/json", "Accept-Language": "en"} | more
        with closing(HTTPConnection("127.0.0.1", self.port, timeout=30)) as connection:
            connection.request("POST" if body else "GET", f"/api/v1/{route}", body, headers)
            response = connection.getresponse()
            return response.status, response.read()

    def open_link(self, holder: str, role: str, entry: int, now: datetime) -> None:
        if entry not in self.codes:
            # No code leads to a link that was never given, so the rules could not be asked.
            self.tokens[holder] = token = new_secret()
            certify_holder(token, self.railway, role, Scope(self.railway.slug, 0, role, ""))
            return
        with clock.replaced_by(lambda: now):
            _, content = self._request(
                "links", msgspec.json.encode({"code": self.codes[entry]}), {}
            )
        self.tokens[holder] = msgspec.json.decode(content)["token"]

    def send(self, signature: str, command: Data, now: datetime) -> Answer:
        with clock.replaced_by(lambda: now):
            status, content = self._call(signature, "commands", msgspec.json.encode(command))
        if status in (200, 201):
            entry = msgspec.json.decode(content)
            if "link" in entry:
                self.codes[entry["number"]] = entry["link"]["code"]
            return Answer(
                entry["number"], doubts=[(d["id"], d["message"]) for d in entry["doubts"]]
            )
        problem = msgspec.json.decode(content, type=Problem)
        if problem.rules:
            return Answer(broken=[(rule.id, rule.message) for rule in problem.rules])
        return Answer(malformed=problem.detail)

    def overview(self) -> Overview:
        return msgspec.json.decode(self._call(ADMINISTRATOR, "state")[1], type=Overview)
