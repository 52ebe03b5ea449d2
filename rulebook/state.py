"""The railway at one moment: a fold over its events. Only a `Fold` changes a state once made."""

from collections.abc import Collection, Iterable, Iterator, Mapping
from datetime import UTC, datetime
from operator import itemgetter
from typing import Any, TypeVar, get_args

import msgspec
from msgspec.structs import replace

from rulebook.event import Event
from rulebook.layout import Layout
from rulebook.records import AnyRecord, Post, Record
from rulebook.timetable import Timetable
from rulebook.topology import Topology

R = TypeVar("R", bound=Record)
Address = tuple[str, str, str]

RECORD_TYPES: dict[str, type[Record]] = {kind.__name__: kind for kind in get_args(AnyRecord)}
_EMPTY: dict[str, Any] = {}
_IN_SITUATION = {name for name, kind in RECORD_TYPES.items() if kind.in_situation}
_kind_name = itemgetter(0)


def address_of(record: Record) -> Address:
    return type(record).__name__, *record.address


class Snapshot(msgspec.Struct, frozen=True):
    layout: Layout
    timetable: Timetable
    number: int
    opened: datetime
    books: dict[str, int]
    changed: dict[str, int]
    records: list[AnyRecord]
    # A snapshot that does not say was made by the first edition.
    first_edition: int | None = None


_NOWHERE = Layout(name="?", places={}, lines=())


class State(msgspec.Struct, eq=False):
    """A struct, since each change in a draft copies it."""

    layout: Layout = _NOWHERE
    topology: Topology = msgspec.field(default_factory=lambda: Topology(_NOWHERE, {}))
    timetable: Timetable = msgspec.field(default_factory=Timetable)
    number: int = 0
    # The last entry that the first edition of the rules judged.
    first_edition: int = 0
    # The time of the first entry.
    opened: datetime = datetime.min.replace(tzinfo=UTC)
    books: dict[str, int] = {}
    # For each place, the last entry that changed its situation.
    changed: dict[str, int] = {}
    tables: dict[type[Record], dict[str, dict[str, Any]]] = {}

    def __eq__(self, other: object) -> bool:
        return isinstance(other, State) and all(
            getattr(self, name) == getattr(other, name)
            for name in self.__struct_fields__
            if name != "topology"
        )

    def __ne__(self, other: object) -> bool:
        return not self == other

    def __hash__(self) -> int:
        return self.number

    def has(self, kind: type[Record]) -> bool:
        return kind in self.tables

    def get(self, kind: type[R], group: str, key: str = "") -> R | None:
        if kind not in self.tables:
            return None
        found: R | None = self.tables[kind].get(group, _EMPTY).get(key)
        return found

    def named(self, kind: type[R], key: object) -> R | None:
        """A record of a kind that has no groups."""
        return self.get(kind, "", str(key)) if kind in self.tables else None

    def at(self, kind: type[R], group: str) -> Iterable[R]:
        if kind not in self.tables:
            return ()
        found: Iterable[R] = self.tables[kind].get(group, _EMPTY).values()
        return found

    def group(self, kind: type[R], group: str) -> Mapping[str, R]:
        """The same object for as long as none of its records changes."""
        found: Mapping[str, R] = self.tables.get(kind, _EMPTY).get(group, _EMPTY)
        return found

    def all(self, kind: type[R]) -> list[R]:
        if kind not in self.tables:
            return []
        found: list[R] = []
        for group in self.tables[kind].values():
            found += group.values()
        return found

    def under(self, kind: type[R], key: str) -> list[R]:
        """Those that have this key, in whatever group."""
        found: list[R] = []
        for group in self.tables.get(kind, _EMPTY).values():
            if key in group:
                found.append(group[key])
        return found

    def groups(self, kind: type[Record]) -> Collection[str]:
        return self.tables.get(kind, _EMPTY).keys()

    def records(self) -> Iterator[Any]:
        for kind in self.tables:
            yield from self.all(kind)

    def changing(self, put: Iterable[Record] = (), drop: Iterable[Address] = ()) -> "State":
        """A new state that shares every table and group that is left alone."""
        put, drop = tuple(put), tuple(drop)
        state = self._apart(_kinds(put, drop))
        state._change(put, drop)
        return state

    def storing(self, kind: type[Record], group: str, key: str, record: Record | None) -> "State":
        """`changing`, for one record whose address is known. None drops it."""
        tables = self.tables.copy()
        if kind in tables:
            tables[kind] = tables[kind].copy()
        _store(tables, kind, group, key, record)
        state = replace(self, tables=tables)
        if kind is Post:
            state.derive_sections()
        return state

    def _apart(self, kinds: Iterable[type[Record]]) -> "State":
        """A copy whose tables of these kinds are its own."""
        tables = self.tables.copy()
        for kind in kinds:
            if kind in tables:
                tables[kind] = tables[kind].copy()
        return replace(self, tables=tables)

    def _change(self, put: Iterable[Record], drop: Iterable[Address]) -> None:
        tables, moves_sections = self.tables, False
        for name, group, key in drop:
            kind = RECORD_TYPES[name]
            _store(tables, kind, group, key, None)
            moves_sections |= kind is Post
        for record in put:
            kind, (group, key) = type(record), record.address
            _store(tables, kind, group, key, record)
            moves_sections |= kind is Post
        if moves_sections:
            self.derive_sections()

    def derive_sections(self) -> None:
        self.topology = Topology(self.layout, {post.place: post for post in self.all(Post)})

    def with_layout(self, layout: Layout) -> "State":
        state = replace(self, layout=layout)
        state.derive_sections()
        return state

    def snapshot(self) -> Snapshot:
        records = list(self.records())
        return Snapshot(
            self.layout,
            self.timetable,
            self.number,
            self.opened,
            self.books,
            self.changed,
            records,
            self.first_edition,
        )

    @classmethod
    def restored(cls, snapshot: Snapshot) -> "State":
        state = cls()
        state.layout, state.timetable = snapshot.layout, snapshot.timetable
        state.number, state.books, state.changed = snapshot.number, snapshot.books, snapshot.changed
        state.opened, known = snapshot.opened, snapshot.first_edition
        state.first_edition = snapshot.number if known is None else known
        for record in snapshot.records:
            group, key = record.address
            state.tables.setdefault(type(record), {}).setdefault(group, {})[key] = record
        state.derive_sections()
        return state


def _store(
    tables: dict[type[Record], dict[str, dict[str, Any]]],
    kind: type[Record],
    group: str,
    key: str,
    record: Record | None,
) -> None:
    """The group is replaced and never changed, since other states share it."""
    if kind not in tables:
        if record is not None:
            tables[kind] = {group: {key: record}}
        return
    groups = tables[kind]
    members = groups.get(group, _EMPTY)
    if record is not None:
        groups[group] = {**members, key: record}
    elif key in members and len(members) > 1:
        members = groups[group] = members.copy()
        del members[key]
    elif key in members:
        del groups[group]
        if not groups:
            del tables[kind]


def _kinds(put: Iterable[Record], drop: Iterable[Address]) -> set[type[Record]]:
    return {*map(type, put), *[RECORD_TYPES[name] for name, _, _ in drop]}


def apply(state: State, event: Event) -> State:
    """Never judges, so that a journal still opens after a rule has been tightened."""
    state = state._apart(_kinds(event.outcome.put, event.outcome.drop))
    state.books, state.changed = state.books.copy(), state.changed.copy()
    _advance(state, event)
    return state


class Fold:
    """`apply` in place, for a long history of which no earlier state is wanted."""

    def __init__(self, start: State) -> None:
        self.state = start._apart(start.tables)
        self.state.books, self.state.changed = start.books.copy(), start.changed.copy()

    def add(self, event: Event) -> None:
        _advance(self.state, event)


def _advance(state: State, event: Event) -> None:
    outcome, command = event.outcome, event.command
    state._change(outcome.put, outcome.drop)
    if "layout" in command:
        state.layout = msgspec.convert(command["layout"], Layout)
        state.derive_sections()
    if "timetable" in command and command["type"] in ("set_layout", "set_timetable"):
        state.timetable = msgspec.convert(command["timetable"], Timetable)
    if event.number == 1:
        state.opened = event.time
    if event.edition == 1:
        state.first_edition = event.number
    state.number = event.number
    state.books.update(event.books)
    if changes_situation(event):
        for place in event.books:
            state.changed[place] = event.number


def changes_situation(event: Event) -> bool:
    for record in event.outcome.put:
        if record.in_situation:
            return True
    return not _IN_SITUATION.isdisjoint(map(_kind_name, event.outcome.drop))
