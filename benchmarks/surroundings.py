"""What else goes on during a measurement: our own background work, and the machine's noise."""

import time
from collections.abc import Iterator
from contextlib import contextmanager
from statistics import median

import psutil

from tagbok.stack.site import Site


def _workers(site: Site) -> list[psutil.Process]:
    parts = (part for part in site.parts if part.name == "The worker")
    return [psutil.Process(part.process.pid) for part in parts if part.process]


@contextmanager
def worker_paused(site: Site) -> Iterator[None]:
    workers = _workers(site)
    for worker in workers:
        worker.suspend()
    try:
        yield
    finally:
        for worker in workers:
            worker.resume()


class Surroundings:
    """From when it is made. Nothing of Tågbok's can change `machine_ms`."""

    def __init__(self, site: Site) -> None:
        self._workers, self._probes = _workers(site), list[float]()
        self._began = self._read()

    def _read(self) -> tuple[float, float, float]:
        used = sum(sum(worker.cpu_times()[:2]) for worker in self._workers)
        return time.monotonic(), used, getattr(psutil.cpu_times(), "steal", 0.0)

    def probe(self) -> None:
        """Processor time, not the wall's, for a fixed piece of plain Python."""
        started = time.thread_time()
        sorted({str(n): n for n in range(10_000)})
        self._probes.append(1000 * (time.thread_time() - started))

    def figures(self) -> dict[str, float]:
        seconds, used, stolen = (b - a for a, b in zip(self._began, self._read(), strict=True))
        return {
            "machine_ms": median(self._probes),
            "worker_cores": used / seconds,
            "stolen_cores": stolen / seconds,
        }
