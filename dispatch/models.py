from django.db import models
from django.db.models import Q

from journal.models import railway_field


class Notification(models.Model):
    """One place being told of one entry. The signed answer is itself an entry; this tracks it."""

    pk = models.CompositePrimaryKey("railway", "number", "place")
    railway = railway_field()
    number = models.BigIntegerField()
    place = models.TextField()
    # When the worker passed it on, and when a desk at the place first showed it.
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
