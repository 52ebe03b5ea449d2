"""Random commands on a long line with every system, aimed well enough that many are accepted."""

import random
from datetime import timedelta

import msgspec

from rulebook import COMMANDS, MalformedError
from rulebook.command import fields_of
from rulebook.layout import Layout
from rulebook.records import Cause, Exchange, Hold, Order
from rulebook.staffed import keeper
from rulebook.typed import bare, shape_of
from tests.support import OnPaper

LONG = {
    "name": "Long",
    "places": {
        key: {
            "name": f"{key}-stad",
            "may_be_unstaffed": key in "BCEFT",
            "conditional_clear": True,
            "close_with_train": key in "ACD",
            "turnback": key in "CT",
            "external": key == "X",
            "tracks": ["1", "2"],
            **({"staffing": "unstaffed", "distance_dispatcher": "H"} if key == "T" else {}),
        }
        for key in "XABCDEFGHIST"
    },
    "lines": [
        {"system": "M", "places": list("XABCDEFG")},
        {"system": "H", "places": list("GHI"), "tracks": ["U", "N"], "block_signals": True},
        {"system": "S", "places": list("IS")},
        {"system": "M", "places": list("ET"), "after_train": False},
    ],
}
OFTEN = ["line_clear", "train_out", "train_in", "acknowledge", "depart", "arrive", "measure"]
OFTEN += ["start", "end", "lift", "staff", "staff", "unstaff", "stable", "recall"]
RARELY = {"emergency", "issue_order", "cancel_train", "extra_train", "order_meet", "close"}


def random_day(seed, steps, *, deviations, rules="ttj"):
    """Yields the journal and the verdict after each command."""
    chance, line = random.Random(seed), OnPaper(msgspec.convert(LONG | {"rules": rules}, Layout))
    kinds = sorted(
        name for name in COMMANDS if not name.startswith("set_") or name == "set_reminder"
    )
    # Nobody here would enter the paper, so no more trains would run.
    kinds.remove("report_outage")
    for _ in range(steps):
        kind = chance.choice(OFTEN if chance.random() < 0.7 else kinds)
        if (kind == "withdraw" and not deviations) or (kind in RARELY and chance.random() < 0.7):
            continue
        line.now += timedelta(seconds=chance.randrange(300))
        values = _values(chance, line.state, kind)
        fields = _fields(chance, kind, values)
        if deviations and chance.random() < 0.03:
            fields["deviation"] = "It happened"
        places = [values["from"], values["to"], values["place"]]
        for by in dict.fromkeys([*(keeper(line.state, p) or p for p in places), "TL"]):
            try:
                verdict = line.send(by, kind, **fields)
            except MalformedError:
                break
            yield line, verdict
            if verdict.event:
                break


def _values(chance, state, kind):
    def pick(records):
        return chance.choice(records) if records and chance.random() < 0.85 else None

    section = chance.choice(list(state.topology.sections.values()))
    origin, target = chance.sample(section.ends, 2)
    values = {"train": chance.choice("1234"), "cause": chance.choice("PQR")}
    values |= {"order": str(chance.randrange(30)), "entry": state.number - chance.randrange(4)}
    if kind != "line_clear" and (hold := pick(state.all(Hold))):
        origin, target, values["train"] = hold.origin, hold.target, hold.train
    if kind in ("measure", "start", "end", "lift") and (cause := pick(state.all(Cause))):
        ends = (cause.sites or cause.lifted)[0].ends
        origin, target, values["cause"] = *chance.sample([ends[0], ends[-1]], 2), cause.name
    values |= {"from": origin, "to": target, "place": chance.choice(list(state.layout.places))}
    if kind == "acknowledge" and (waiting := pick(state.all(Exchange))):
        values |= {"entry": waiting.entry, "place": waiting.place}
    if order := pick(state.all(Order)):
        values["annuls"] = order.number
        values["order"] = (
            order.number if kind.endswith("_order") and "issue" not in kind else values["order"]
        )
    others = {
        name: chance.choice("1234") for name in ("after", "after_train", "meets", "return_train")
    }
    near = {
        name: chance.choice(section.path)
        for name in ("turnback", "toward", "moved_from", "contact")
    }
    return values | others | near | {"limits": chance.sample(section.path, 2), "seen": state.number}


def _fields(chance, kind, values):
    fields = {}
    for name, info in fields_of(COMMANDS[kind]).items():
        shape = bare(shape_of(info.type))
        wanted = info.required or chance.random() < (0.9 if name in ("from", "to") else 0.15)
        if name in ("id", "time", "confirmed", "deviation", "at", "oral") or not wanted:
            continue
        if name in values:
            fields[name] = values[name]
        elif hasattr(shape, "values"):
            fields[name] = "signal" if kind == "measure" else chance.choice(shape.values)
        elif type(shape).__name__ in ("BoolType", "StrType", "IntType"):
            fields[name] = {"B": True, "S": "1", "I": 40}[type(shape).__name__[0]]
    return fields | ({"oral": "XK"} if "X" in (values["from"], values["to"]) else {})
