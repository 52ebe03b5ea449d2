import threading

from celery import shared_task
from django.db.models.functions import Now

from accounts.models import Railway
from dispatch import exercise, notifications, pruning
from dispatch.models import Heartbeat
from journal.folding import snapshot_if_due
from journal.models import put_only_row
from journal.tasks import for_each_railway

# One thread at most, so that exercises never hold up real notifications.
_simulating = threading.Lock()


@shared_task
def deliver(railway_id: int) -> None:
    for_each_railway(notifications.deliver, Railway.objects.filter(pk=railway_id))


@shared_task
def sweep() -> None:
    """Send what was left while the broker was down, and escalate what nobody has answered."""
    for work in (notifications.deliver, notifications.escalate):
        for_each_railway(work)
    for_each_railway(lambda railway: snapshot_if_due(railway.pk))
    put_only_row(Heartbeat, time=Now())


@shared_task
def simulate() -> None:
    if _simulating.acquire(blocking=False):
        try:
            for_each_railway(exercise.take_turn)
        finally:
            _simulating.release()


@shared_task
def prune() -> None:
    pruning.prune()
