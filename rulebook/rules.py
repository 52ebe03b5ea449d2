"""The register of rules. Each chapter states its own."""

from dataclasses import dataclass

from rulebook.text import Text

PRODUCT = "product"


@dataclass(frozen=True, slots=True)
class Rule:
    id: str
    # Module, chapter and section. "product" marks what is ours and not in the regulations.
    source: str
    sentence: Text
    # How it asks more, or less, than the text that it cites.
    stricter: str = ""
    laxer: str = ""

    @property
    def is_ours(self) -> bool:
        return self.source == PRODUCT

    @property
    def is_partly_ours(self) -> bool:
        return PRODUCT in self.source


RULES: dict[str, Rule] = {}


def rule(
    rule_id: str, source: str, sv: str, en: str, *, stricter: str = "", laxer: str = ""
) -> Rule:
    if rule_id in RULES:
        raise ValueError(f"{rule_id} is stated twice")
    RULES[rule_id] = Rule(rule_id, source, Text(sv, en), stricter, laxer)
    return RULES[rule_id]
