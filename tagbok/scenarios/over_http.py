"""A scenario's steps as API calls, each with its person's own token."""

import secrets
from contextlib import closing
from datetime import datetime
from http.client import HTTPConnection

import msgspec

from accounts.enrolment import enrol
from accounts.models import Railway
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
            if isinstance(step.action, Action):
                people.add(step.action.by)
                if step.action.do in ("offer_handover", "reassign_duty"):
                    people.add(str(step.fields.get("to") or step.action.by)[:20])
        self.tokens = {name: enrol(self.railway, name, [role_of(name)]) for name in people}

    def _call(self, signature: str, route: str, body: bytes | None = None) -> tuple[int, bytes]:
        headers = {
            "Authorization": f"Bearer {self.tokens[signature]}",
            "Content-Type": "application/json",
            "Accept-Language": "en",
        }
        with closing(HTTPConnection("127.0.0.1", self.port, timeout=30)) as connection:
            address = f"/api/v1/railways/{self.railway.slug}/{route}"
            connection.request("POST" if body else "GET", address, body, headers)
            response = connection.getresponse()
            return response.status, response.read()

    def send(self, signature: str, command: Data, now: datetime) -> Answer:
        with clock.replaced_by(lambda: now):
            status, content = self._call(signature, "commands", msgspec.json.encode(command))
        if status in (200, 201):
            entry = msgspec.json.decode(content)
            return Answer(
                entry["number"], doubts=[(d["id"], d["message"]) for d in entry["doubts"]]
            )
        problem = msgspec.json.decode(content, type=Problem)
        if problem.rules:
            return Answer(broken=[(rule.id, rule.message) for rule in problem.rules])
        return Answer(malformed=problem.detail)

    def overview(self) -> Overview:
        return msgspec.json.decode(self._call(ADMINISTRATOR, "state")[1], type=Overview)
