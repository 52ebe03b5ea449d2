import secrets
from functools import cache

import msgspec
from django.contrib.auth.hashers import make_password
from django.test import Client

from accounts.access import member_for
from accounts.keys import issue_key
from accounts.models import Membership, Person, Railway
from dispatch.crew import own_dispatchers
from journal.folding import state_of
from journal.models import Entry
from journal.writing import Written, write
from rulebook import parse
from rulebook.staffed import keeper
from tests.support import ROLES, layout_named, train

PASSWORD = "a long enough password"


@cache
def password_hash():
    return make_password(PASSWORD)


class TestRailway:
    """A railway in the database. A person exists from the first time that a test names them."""

    __test__ = False

    def __init__(self, layout="m", is_staffed=True, **options):
        self.slug = f"test-{secrets.token_hex(5)}"
        self.layout = layout_named(layout) if isinstance(layout, str) else layout
        self.railway = Railway.objects.create(slug=self.slug, name=self.layout.name, **options)
        self.tokens = {}
        self.do("ADM", "set_layout", layout=msgspec.to_builtins(self.layout))
        for place in own_dispatchers(self.layout) if is_staffed else ():
            self.do(place, "take_duty", place=place)

    def person(self, signature):
        username = f"{self.slug}-{signature}".lower()
        person, is_new = Person.objects.get_or_create(
            username=username, defaults={"password": password_hash()}
        )
        if is_new:
            roles = [ROLES.get(signature, "dispatcher")]
            Membership.objects.create(
                railway=self.railway, person=person, signature=signature, roles=roles
            )
        return person

    def token(self, signature):
        if signature not in self.tokens:
            self.tokens[signature] = issue_key(self.person(signature), None, self.railway)
        return self.tokens[signature]

    def member(self, signature):
        return member_for(self.token(signature), self.slug, as_token=True)

    def send(self, by, kind, /, **fields):
        return write(self.member(by), parse({"type": kind, "confirmed": True, **fields}))

    def do(self, by, kind, /, ack=True, **fields):
        result = self.send(by, kind, **fields)
        assert isinstance(result, Written), result.findings
        body = result.entry.body
        for place in body.outcome.awaits if ack else ():
            if receiver := keeper(self.state, place):
                self.send(receiver, "acknowledge", entry=body.number)
        return body

    def run(self, number, origin, target):
        self.do(target, "line_clear", **train(number, origin, target))
        self.do(origin, "train_out", **train(number, origin, target))
        return self.do(target, "train_in", **train(number, origin, target, basis="driver"))

    @property
    def state(self):
        return state_of(self.railway.pk)

    @property
    def entries(self):
        return Entry.objects.filter(railway=self.railway).order_by("number")

    def api(self, route):
        return f"/api/v1/railways/{self.slug}/{route}"

    def page(self, route):
        return f"/r/{self.slug}/{route}"

    def headers(self, signature):
        return {"Authorization": f"Bearer {self.token(signature)}"}

    def post(self, by, command, query=""):
        address = self.api("commands") + query
        return Client().post(address, command, "application/json", headers=self.headers(by))

    def get(self, by, route, **query):
        return Client().get(self.api(route), query or None, headers=self.headers(by))

    def browser(self, signature, **options):
        """A test client with a session, as if the person had logged in."""
        client, person = Client(**options), self.person(signature)
        client.force_login(person)
        client.cookies["tagbok_key"] = issue_key(person, None)
        return client

    def link_code(self, by, **subject):
        return self.post(by, {"type": "link", "name": "TS", **subject}).json()["link"]["code"]

    def telephone(self, by, **subject):
        """A test client that has opened a new link. `page` is its address."""
        client = Client()
        client.get("/field/")
        client.page = client.post("/field/", {"code": self.link_code(by, **subject)})["Location"]
        return client

    def link_token(self, by, **subject):
        asked = {"code": self.link_code(by, **subject)}
        opened = Client().post("/api/v1/links", asked, "application/json")
        return {"Authorization": f"Bearer {opened.json()['token']}"}
