"""One side of a race between two processes."""

from tagbok.cli.running import close_database, set_up_django


def race(environment, slug, token, fields, rounds, *, start, results, decided):
    """With a `decided` barrier the lock is off, and both sides decide before either appends."""
    set_up_django(environment | {"DJANGO_SETTINGS_MODULE": "tagbok.settings"})
    from django.db import IntegrityError

    from accounts.access import member_for
    from journal import folding, writing
    from rulebook import parse

    if decided:
        append = writing.append
        folding._NEWS_UNDER_LOCK = folding._NEWS
        writing.append = lambda *arguments: (decided.wait(30), append(*arguments))
    member, command = (
        member_for(token, slug, as_token=True),
        parse({"type": "line_clear", **fields}),
    )
    for _ in range(rounds):
        start.wait(60)
        try:
            result = writing.write(member, command)
            outcome = "written" if isinstance(result, writing.Written) else ",".join(result.rules)
        except IntegrityError:
            outcome = "accepted too"
        results.put((fields["train"], outcome))
    close_database()
