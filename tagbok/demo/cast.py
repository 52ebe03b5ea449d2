"""The demo's accounts. They are roles and initials, not people."""

from typing import NamedTuple

SLUG = "demo"


class Account(NamedTuple):
    signature: str
    role: str
    name: str
    places: tuple[str, ...] = ()


CAST = (
    Account("AV", "dispatcher", "Tågklarerare Alvik", ("Av",)),
    Account("BS", "dispatcher", "Tågklarerare Björksta", ("Bs",)),
    Account("DM", "dispatcher", "Tågklarerare Dalmo", ("Dm",)),
    Account("FJ", "dispatcher", "Fjärrtågklarerare", ("En", "Fv", "Gå")),
    Account("AL", "dispatcher", "Avlösare"),
    Account("TL", "controller", "Tågledare"),
    Account("GR", "auditor", "Granskare"),
    Account("AD", "administrator", "Administratör"),
)
