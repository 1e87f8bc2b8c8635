"""How often one address may ask. A whole class is often behind a single address."""

import threading
import time
from collections.abc import Callable

_MOST_ADDRESSES = 10_000


class Allowance:
    """A token bucket for each address: a minute's worth may be spent at once, and comes back steadily."""

    def __init__(self, per_minute: int, clock: Callable[[], float] = time.monotonic) -> None:
        self._size = per_minute
        self._clock = clock
        self._guard = threading.Lock()
        self._buckets: dict[str, tuple[float, float]] = {}
        """Tokens left, and when. The address that was heard from longest ago is first."""

    def take(self, address: str) -> bool:
        with self._guard:
            now = self._clock()
            left, then = self._buckets.pop(address, (self._size, now))
            left = min(left + (now - then) * self._size / 60, self._size)
            allowed = left >= 1
            self._buckets[address] = left - allowed, now
            if len(self._buckets) > _MOST_ADDRESSES:
                del self._buckets[next(iter(self._buckets))]
            return allowed
