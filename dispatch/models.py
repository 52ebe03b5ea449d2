from datetime import timedelta

from django.db import models
from django.db.models import Q

from accounts.models import Person
from journal.models import railway_field

# An open desk reports in every 15 seconds.
SILENT_AFTER = timedelta(seconds=45)


class Notification(models.Model):
    """One place being told of one entry. The signed answer is itself an entry; this tracks it."""

    pk = models.CompositePrimaryKey("railway", "number", "place")
    railway = railway_field()
    number = models.BigIntegerField()
    place = models.TextField()
    # When the worker passed it on, and when a desk at the place first had it in sight.
    delivered = models.DateTimeField(null=True)
    seen = models.DateTimeField(null=True)
    # Set if an acknowledgement or a receipt is owed, until none is.
    due = models.DateTimeField(null=True)
    escalated = models.DateTimeField(null=True)
    acknowledged = models.DateTimeField(null=True)
    acknowledged_by = models.TextField(default="")

    class Meta:
        indexes = [
            models.Index(fields=["due"], name="notification_due", condition=Q(due__isnull=False)),
            models.Index(
                fields=["railway", "place"], name="notification_unseen", condition=Q(seen=None)
            ),
        ]


class DeskContact(models.Model):
    """When a place's desk last fetched the situation."""

    pk = models.CompositePrimaryKey("railway", "place")
    railway = railway_field()
    place = models.TextField()
    time = models.DateTimeField()


class Upload(models.Model):
    """A file that is being previewed."""

    railway = railway_field()
    person = models.ForeignKey(Person, models.CASCADE, related_name="+")
    kind = models.TextField()
    name = models.TextField()
    content = models.BinaryField()
    digest = models.TextField()

    class Meta:
        constraints = [
            models.UniqueConstraint(fields=["railway", "person", "kind"], name="one_upload")
        ]


class Heartbeat(models.Model):
    """When a worker last swept, by the database's clock. It has one row."""

    time = models.DateTimeField()
