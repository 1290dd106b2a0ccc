"""Print a made-up week of hip counts. No part of it comes from a person.

    python3 examples/synthetic_week.py > examples/synthetic-week.csv

The wearer moves between sitting, pottering and walking at random, takes the device off at night,
and forgets it for most of Sunday.
"""

import math
import random
from collections.abc import Iterator
from dataclasses import dataclass
from datetime import datetime, timedelta
from statistics import NormalDist

MONDAY = datetime(2024, 4, 8)
# The hours at which the device goes on and comes off, from Monday to Sunday.
WORN = [(7, 22), (6.5, 21.5), (7, 22.5), (7, 21), (6.5, 23), (8.5, 22.5), (15, 21)]


@dataclass(frozen=True)
class Pastime:
    """A way to spend some minutes, whose counts are log-normal unless the wearer is still."""

    share_of_bouts: float
    mean_minutes: float
    share_still: float
    median_counts: float
    spread: float


PASTIMES = [
    Pastime(share_of_bouts=0.42, mean_minutes=14, share_still=0.45, median_counts=30, spread=1.3),
    Pastime(share_of_bouts=0.50, mean_minutes=9, share_still=0.02, median_counts=360, spread=0.6),
    Pastime(share_of_bouts=0.08, mean_minutes=4, share_still=0, median_counts=1100, spread=0.3),
]


def waking_counts(rng: random.Random) -> Iterator[int]:
    """Yield minutes without end, from `random()` alone: its stream never changes with Python."""
    while True:
        draw = rng.random()
        for pastime in PASTIMES:
            draw -= pastime.share_of_bouts
            if draw < 0:
                break
        for _ in range(math.ceil(-pastime.mean_minutes * math.log(1 - rng.random()))):
            normal = NormalDist(sigma=pastime.spread).inv_cdf(rng.random())
            is_still = rng.random() < pastime.share_still
            yield 0 if is_still else round(pastime.median_counts * math.exp(normal))


def main() -> None:
    """Print the table."""
    counts = waking_counts(random.Random(1))
    print("Synthetic recording: not a real person")
    print("timestamp,counts")
    for day, (on, off) in enumerate(WORN):
        for minute in range(24 * 60):
            clock = MONDAY + timedelta(days=day, minutes=minute)
            print(f"{clock:%Y-%m-%d %H:%M},{next(counts) if on <= minute / 60 < off else 0}")


if __name__ == "__main__":
    main()
