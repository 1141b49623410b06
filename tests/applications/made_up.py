"""Made-up values for the starters, with the characters and the times that sites tend to get wrong."""

import random
from datetime import datetime, timedelta, timezone

PEOPLE = ["Ragnhild Østby", "Dara O'Quill", "Wen Li", "Émile de la Tour", "Kit"]
PHRASES = ["tide table", "Tide & wind", "50% off_peak", "l'été à Brest", 'the "north" pier', "a+b=c?", "mast, boom; sail",
           "東の港", "C:\\charts", "x < y", "Buoy", "buoyant hull"]


def phrase(rng: random.Random) -> str:
    return " ".join(rng.sample(PHRASES, 2))


def moments(rng: random.Random, count: int) -> list[datetime]:
    """Times in ascending order. Some are equal, some are midnights, and some lie around a change to summer time."""
    start = datetime(2023, 2, 20, tzinfo=timezone.utc)
    changes = [datetime(2023, 3, 12, 7, tzinfo=timezone.utc), datetime(2023, 3, 26, 1, tzinfo=timezone.utc)]
    times = [change + timedelta(seconds=offset) for change in changes for offset in (-1800, -1, 0, 1, 1800)]
    while len(times) < count:
        anywhere = start + timedelta(seconds=rng.randrange(60 * 86400))
        times.append(rng.choice([anywhere, anywhere, anywhere.replace(hour=0, minute=0, second=0), rng.choice(times)]))
    return sorted(times[:count])


def sql_time(time: datetime) -> str:
    return f"{time.astimezone(timezone.utc):%Y-%m-%d %H:%M:%S}"
