from functools import cached_property

import pgtrigger
from django.contrib.postgres.fields import ArrayField
from django.db import models
from django.db.models import Q

from accounts.models import Railway
from journal.proof.entries import Body, read_body


def append_only(name: str) -> list[pgtrigger.Trigger]:
    changes = pgtrigger.Update | pgtrigger.Delete
    refusal = f"RAISE EXCEPTION 'The journal is append-only: % on {name} is refused', TG_OP;"
    return [
        pgtrigger.Trigger(
            name=f"{name}_append_only",
            level=pgtrigger.Statement,
            when=pgtrigger.Before,
            operation=changes | pgtrigger.Truncate,
            func=refusal,
        )
    ]


def railway_field() -> "models.ForeignKey[Railway, Railway]":
    """Unconstrained, since checking the key would lock the railway's row at every write."""
    return models.ForeignKey(
        Railway, models.DO_NOTHING, db_constraint=False, db_index=False, related_name="+"
    )


def _where_given(column: str) -> models.Index:
    return models.Index(
        fields=["railway", column, "number"],
        name=f"entry_{column}",
        condition=Q(**{f"{column}__isnull": False}),
    )


class Entry(models.Model):
    pk = models.CompositePrimaryKey("railway", "number")
    railway = railway_field()
    number = models.BigIntegerField()
    data = models.BinaryField()
    signature = models.BinaryField()
    hash = models.BinaryField()

    # Derived from `data` by `columns_of`.
    time = models.DateTimeField()
    type = models.TextField()
    command_id = models.UUIDField(null=True)
    key = models.TextField()
    initials = models.TextField()
    places = ArrayField(models.TextField())
    section = models.TextField(null=True)  # noqa: DJ001
    train = models.TextField(null=True)  # noqa: DJ001
    cause = models.TextField(null=True)  # noqa: DJ001
    order = models.TextField(null=True)  # noqa: DJ001
    refers = models.BigIntegerField(null=True)
    is_deviation = models.BooleanField()
    is_late = models.BooleanField()
    words = models.TextField()

    class Meta:
        triggers = append_only("entry")
        constraints = [
            models.UniqueConstraint(
                fields=["railway", "command_id"],
                condition=Q(command_id__isnull=False),
                name="one_entry_per_id",
            )
        ]
        indexes = [
            models.Index(fields=["railway", "time"], name="entry_time"),
            models.Index(fields=["railway", "type", "number"], name="entry_type"),
            *map(_where_given, ["train", "cause", "order", "refers"]),
            models.Index(
                fields=["railway", "number"],
                name="entry_flagged",
                condition=Q(is_deviation=True) | Q(is_late=True),
            ),
        ]

    @cached_property
    def body(self) -> Body:
        return read_body(bytes(self.data))


class BookLine(models.Model):
    """An entry's place in one driftplats's book. Derived."""

    pk = models.CompositePrimaryKey("railway", "place", "number")
    railway = railway_field()
    place = models.TextField()
    number = models.BigIntegerField()


class Outbox(models.Model):
    """An entry that the neighbours have not yet been told of. Committed with the entry."""

    pk = models.CompositePrimaryKey("railway", "number")
    railway = railway_field()
    number = models.BigIntegerField()
    time = models.DateTimeField()


class RefusedCommand(models.Model):
    railway = railway_field()
    time = models.DateTimeField()
    # The last entry when it was refused.
    after = models.BigIntegerField()
    initials = models.TextField()
    command = models.JSONField()
    phrase = models.TextField()
    findings = models.JSONField()

    class Meta:
        triggers = append_only("refusal")
        indexes = [models.Index(fields=["railway", "id"], name="refusal_railway")]


class Snapshot(models.Model):
    """The state after one entry, so that a process need not fold from the first. Derived."""

    pk = models.CompositePrimaryKey("railway", "number")
    railway = railway_field()
    number = models.BigIntegerField()
    entry_hash = models.BinaryField()
    data = models.BinaryField()
    seal = models.BinaryField()
