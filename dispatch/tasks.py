import logging

from celery import shared_task

from accounts.models import Railway
from dispatch import notifications
from journal.folding import BrokenJournalError, snapshot_if_due

logger = logging.getLogger(__name__)


@shared_task
def deliver(railway_id: int) -> None:
    for railway in Railway.objects.filter(pk=railway_id):
        notifications.deliver(railway)


@shared_task
def sweep() -> None:
    """Send what was left while the broker was down, and escalate what nobody has answered."""
    for railway in Railway.objects.all():
        try:
            notifications.deliver(railway)
            notifications.escalate(railway)
            snapshot_if_due(railway.pk)
        except (BrokenJournalError, ValueError):
            # One railway's damaged journal must not silence the others.
            logger.exception("The sweep of %s failed", railway.slug)
