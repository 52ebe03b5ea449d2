"""The rules, by subject. Importing a module registers its rules, commands and listeners."""

from rulebook.chapters import (  # noqa: F401
    authority,
    blocks,
    clear,
    deliveries,
    duty,
    exchanges,
    general,
    lifting,
    line_block,
    measures,
    notes,
    orders,
    out_and_in,
    recall,
    setup,
    starts,
)
