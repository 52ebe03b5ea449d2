import json
import re

import pytest
from django.test import Client

from rulebook import COMMANDS, RULES
from rulebook.state import RECORD_TYPES
from tests.support import ROOT
from tools import translations
from tools.coverage import cited_by, sections
from tools.reference import pages


@pytest.mark.parametrize("path", pages(), ids=lambda path: path.name)
def test_a_generated_page_is_current(path):
    assert path.read_text() == pages()[path], "run `make docs`"


def test_every_link_leads_somewhere():
    for page in (ROOT / "README.md", *(ROOT / "docs").glob("*.md")):
        for target in re.findall(r"\]\(([^)#:]+)[)#]", page.read_text()):
            assert (page.parent / target).exists(), f"{page.name} links to {target}"


def test_every_text_has_its_english():
    assert [text for text, english in translations.english().items() if not english] == []


def test_the_openapi_file_is_current(servers):
    assert Client().get("/api/v1/schema").json() == json.loads(
        (ROOT / "docs/openapi.json").read_text()
    )


def test_the_format_gives_each_kind_of_record_its_address():
    page = (ROOT / "docs/format.md").read_text().partition("| Kind | Group | Key |")[2]
    assert [name for name in RECORD_TYPES if f"`{name}`" not in page] == []


def test_each_section_is_served_or_says_why_not():
    cited = [section for rule in RULES.values() for section in cited_by(rule)]
    assert [s for s in sections() if not (s.commands or s.remark or s in cited)] == []


def test_each_command_serves_a_section_or_is_our_own():
    served = {name for section in sections() for name in section.commands}
    assert served <= COMMANDS.keys()
    assert COMMANDS.keys() - served == {
        *(
            "correct",
            "withdraw",
            "dispute",
            "resolve_deviation",
            "review",
            "write_note",
            "end_note",
        ),
        *("stable", "clear_track", "set_layout", "report_outage", "end_outage"),
        *("record_restore", "confirm_situation"),
        *("link", "end_link", "waive_link", "confirm_site", "request_time", "decline_time"),
        *("hand_back", "plan_work", "cancel_plan"),
    }


def test_a_rule_that_is_partly_ours_says_how():
    partly = (rule for rule in RULES.values() if rule.is_partly_ours and not rule.is_ours)
    assert [rule.id for rule in partly if not rule.stricter] == []
