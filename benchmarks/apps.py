import os
from datetime import UTC, datetime, timedelta
from pathlib import Path

from django.apps import AppConfig

from journal import clock

# Names a file whose size is how many seconds the clock has been set back.
SET_BACK = "BENCHMARK_CLOCK_SET_BACK"


class Benchmarks(AppConfig):
    name = "benchmarks"

    def ready(self) -> None:
        if os.environ.get(SET_BACK):
            file = Path(os.environ[SET_BACK])
            self.for_good = clock.replaced_by(
                lambda: datetime.now(UTC) - timedelta(seconds=file.stat().st_size)
            )
            self.for_good.__enter__()
