import os
from typing import Any

from celery import Celery
from celery.contrib.django.task import DjangoTask

from accounts.database import answered_within

os.environ.setdefault("DJANGO_SETTINGS_MODULE", "tagbok.settings")

# Seconds, for each answer from the database.
PATIENCE = 12


class Task(DjangoTask):  # type: ignore[type-arg]
    def __call__(self, *arguments: Any, **options: Any) -> Any:
        with answered_within(PATIENCE):
            return super().__call__(*arguments, **options)


app = Celery("tagbok", task_cls=Task)
app.config_from_object("django.conf:settings", namespace="CELERY")
app.set_default()
app.autodiscover_tasks()
