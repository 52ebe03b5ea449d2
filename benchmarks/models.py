from django.db import models


class PlainEntry(models.Model):
    """What one would store with no rules and no signature."""

    time = models.DateTimeField(auto_now_add=True)
    type = models.CharField(max_length=40)
    train = models.CharField(max_length=20)
    origin = models.CharField(max_length=20)
    target = models.CharField(max_length=20)

    class Meta:
        managed = False
