from functools import cached_property

import pgtrigger
from django.contrib.postgres.fields import ArrayField
from django.db import models
from django.db.models import Q
from django.utils.translation import gettext_lazy as _

from accounts.models import Railway
from journal.proof.entries import Body, read_body


class BrokenJournalError(Exception):
    """The stored entries are not what was written, so nothing can be said about the line."""


def put_only_row(model: type[models.Model], **values: object) -> None:
    """In one statement, so that a process that freezes holds no lock on it."""
    model._default_manager.bulk_create(
        [model(pk=1, **values)], update_conflicts=True, unique_fields=["id"], update_fields=values
    )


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
    is_doubted = models.BooleanField(db_default=False)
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
            models.Index(
                fields=["railway", "number"], name="entry_doubted", condition=Q(is_doubted=True)
            ),
        ]

    @cached_property
    def body(self) -> Body:
        try:
            return read_body(bytes(self.data))
        except ValueError as error:
            raise BrokenJournalError(f"Entry {self.number} cannot be read: {error}") from error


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


class LinkCode(models.Model):
    """The short code of a link that has been shown. The code itself is not stored."""

    pk = models.CompositePrimaryKey("railway", "number")
    railway = railway_field()
    number = models.BigIntegerField()
    digest = models.CharField(max_length=64, unique=True)
    # The key of the telephone that has opened it. No other can.
    key = models.CharField(max_length=60, default="")
    opened = models.DateTimeField(null=True)


class TreeNode(models.Model):
    """The hash of a full subtree of the Merkle tree: 2**level leaves. Derived."""

    pk = models.CompositePrimaryKey("railway", "level", "index")
    railway = railway_field()
    level = models.SmallIntegerField()
    index = models.BigIntegerField()
    hash = models.BinaryField()


class StoredCheckpoint(models.Model):
    pk = models.CompositePrimaryKey("railway", "size")
    railway = railway_field()
    size = models.BigIntegerField()
    time = models.DateTimeField()
    note = models.TextField()

    class Meta:
        triggers = append_only("checkpoint")


class Inspection(models.Model):
    """The scheduled check of one railway's journal: how far it has come, and what it found."""

    railway = models.OneToOneField(Railway, models.PROTECT, primary_key=True, related_name="+")
    progress = models.BinaryField(default=b"")
    finished = models.DateTimeField(null=True)
    entries = models.BigIntegerField(default=0)
    failure = models.TextField(default="")
    failed_entry = models.BigIntegerField(null=True)
    # Entries that came before their key was revoked, but are stamped after.
    odd = ArrayField(models.BigIntegerField(), default=list)
    # The time of a backup that was restored, while the journal was too damaged to record that.
    unrecorded_restore = models.DateTimeField(null=True)


class ClockWatch(models.Model):
    """What the clock last read, and its last jump. It has one row."""

    read = models.DateTimeField()
    # The first reading after a long gap, which is either a long stop or a jump.
    woke = models.DateTimeField(null=True)
    jumped = models.DateTimeField(null=True)
    seconds = models.FloatField(default=0)


class Webhook(models.Model):
    """An address outside the installation that is sent each new entry, or each checkpoint."""

    class Kind(models.TextChoices):
        CHECKPOINTS = "checkpoints", _("Kontrollpunkter")
        ENTRIES = "entries", _("Anteckningar")

    railway = models.ForeignKey(Railway, models.PROTECT, related_name="webhooks")
    url = models.CharField(max_length=500)
    kind = models.CharField(max_length=20, choices=Kind)
    secret = models.CharField(max_length=60)
    # The number of the last entry, or the size of the last checkpoint, that it has accepted.
    sent = models.BigIntegerField(default=0)
    next_try = models.DateTimeField()
    failures = models.IntegerField(default=0)
    error = models.TextField(default="")
