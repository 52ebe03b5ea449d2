from django.apps import AppConfig


class SiteConfig(AppConfig):
    name = "tagbok"

    def ready(self) -> None:
        # Not in the package's __init__, so that the offline commands start without Celery.
        from tagbok import celery  # noqa: F401
