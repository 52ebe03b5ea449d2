"""When two spellings are one name."""

import pytest

from rulebook import MalformedError, parse
from rulebook.command import is_same
from rulebook.identifiers import may_be_same_track, normal, same_name, visible
from rulebook.records import Visit
from tests.support import OnPaper, train

INVISIBLE = ["\u200b", "\u200e", "\u200f", "\ufeff", "\u00ad", "\u2060", "\u3164", "\ufe0f"]
SPELLINGS = [
    ("0101", "101"),
    ("000", "0"),
    ("100", "100"),
    ("0a", "0A"),
    (" 0 1\u00a01 a", "11A"),
    ("\uff10\uff11\uff41", "1A"),
    ("\u0661\u0662", "12"),
    ("1\u20132", "1-2"),
    ("1\u22122", "1-2"),
    ("spa\u030ar", "SPÅR"),
    ("1\uff5c2", "1/2"),
]


@pytest.mark.parametrize("sign", INVISIBLE, ids=ascii)
def test_what_cannot_be_seen_does_not_count(sign):
    assert visible(f"{sign}Brö{sign} 1{sign}") == "Brö 1"
    assert normal(f"{sign}0{sign}1{sign}1{sign}") == "11"


def test_what_can_be_seen_is_left_as_it_was_written():
    assert visible(" Spår \u00a0 01a ") == "Spår 01a"


@pytest.mark.parametrize(("given", "plain"), SPELLINGS, ids=ascii)
def test_a_name_has_one_plain_form(given, plain):
    assert normal(given) == normal(plain) == plain


@pytest.mark.parametrize(("one", "other"), [("1", "10"), ("1A", "1B"), ("A", "Å"), ("1-2", "12")])
def test_names_that_read_differently_stay_apart(one, other):
    assert not same_name(one, other)
    assert not may_be_same_track(one, other)


def test_no_name_is_the_same_as_none_but_may_be_any_track():
    assert not same_name(None, None)
    assert not same_name("1", None)
    assert may_be_same_track(None, "1")
    assert may_be_same_track("1", "")
    assert may_be_same_track("01a", "1A")


@pytest.mark.parametrize("sign", INVISIBLE, ids=ascii)
@pytest.mark.parametrize(
    ("field", "command"),
    [
        ("train", {"type": "line_clear", **train("1", "A", "B")}),
        ("from", {"type": "line_clear", **train("1", "A", "B")}),
        ("oral", {"type": "line_clear", **train("1", "A", "B")}),
        ("order", {"type": "receipt_order"}),
        ("cause", {"type": "end"}),
        ("track", {"type": "clear_track", "place": "B"}),
    ],
)
def test_a_name_of_only_invisible_characters_is_malformed(field, command, sign):
    assert parse(command | {field: f"1{sign}"})
    with pytest.raises(MalformedError) as raised:
        parse(command | {field: f"{sign} {sign}"})
    assert list(raised.value.fields) == [field]


def test_so_is_one_such_name_in_a_list():
    order = {"type": "issue_order", "order": "1", "kind": "other", "place": "B"}
    with pytest.raises(MalformedError) as raised:
        parse(order | {"trains": ["11", "\u200b"]})
    assert list(raised.value.fields) == ["trains"]


def test_an_entry_holds_the_books_spelling_and_is_still_the_command_that_was_sent():
    sent = {"confirmed": True, **train("011\u200b", "A\ufeff", "B")}
    stored = OnPaper().do("B", "line_clear", **sent).command
    assert (stored["train"], stored["from"]) == ("11", "A")

    def holds(**changes):
        return is_same(parse({"type": "line_clear", **sent, **changes}), stored)

    assert holds()
    assert holds(train="11")
    assert not holds(train="110")
    assert not holds(after="12")
    assert not holds(type="request_clear")


def test_names_in_a_list_are_compared_as_names_and_prose_is_not():
    sent = {"confirmed": True, "order": "1", "kind": "other", "place": "B", "text": "Se upp"}
    stored = OnPaper().do("TL", "issue_order", **sent, trains=["011", "12a"]).command

    def holds(**changes):
        return is_same(parse({"type": "issue_order", **sent, **changes}), stored)

    assert holds(trains=["011", "12a"])
    assert not holds(trains=["011"])
    assert not holds(trains=["011", "12a"], text="SE UPP")


def test_a_track_that_the_first_edition_gave_to_01_is_still_held_for_train_1():
    line = OnPaper()
    gone = Visit(place="B", train="1", status="gone")
    admitted = Visit(place="B", train="01", status="admitted", track="1")
    line.state = line.state.changing(put=[gone, admitted])
    line.state.first_edition = line.state.number
    line.do("D", "line_clear", **train("9", "C", "D"))
    assert line.send("B", "authority", train="2", place="B", track="1").rules == ["TRK-1"]
    line.do("B", "revoke_authority", train="1", place="B")
    line.do("B", "authority", train="2", place="B", track="1")


@pytest.mark.parametrize("typed", ["11 13", "11 och 13", "11, 13", "11a 13", "11+13", "Tåg 11"])
def test_an_order_is_not_issued_for_what_would_become_the_number_of_no_train(typed):
    order = {"type": "issue_order", "order": "1", "kind": "other", "place": "B"}
    assert parse(order | {"trains": ["11", "13 a", "Gt 5"]})
    with pytest.raises(MalformedError) as raised:
        parse(order | {"trains": [typed]})
    assert list(raised.value.fields) == ["trains"]
