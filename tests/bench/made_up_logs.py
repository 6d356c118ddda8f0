"""Made-up log lines: a few templates, full of times, addresses, identifiers and paths."""

import random
from collections.abc import Iterator
from datetime import datetime, timedelta

import corpora

SERVICES = ["gateway", "billing", "auth", "search", "mailer", "scheduler", "storage"]
LEVELS = ["INFO"] * 16 + ["DEBUG"] * 6 + ["WARN"] * 2 + ["ERROR"]


def log_lines() -> Iterator[str]:
    """An endless log, the same each time."""
    rng, words = random.Random(5), corpora.words("[a-z]{4,10}")
    rng.shuffle(words)

    def word() -> str:
        """A word's chance falls with its rank, as in real text."""
        return words[int(len(words) ** rng.random()) - 1]

    def address() -> str:
        return f"10.{rng.randrange(4)}.{rng.randrange(256)}.{rng.randrange(256)}"

    def message() -> str:
        kind, number = rng.randrange(8), rng.randrange(1_000_000)
        if kind < 3:
            return (f'{address()} "{rng.choice(["GET", "GET", "POST", "PUT"])} /api/v2/{word()}/'
                    f'{number} HTTP/1.1" {rng.choice([200] * 8 + [304, 404, 500])} '
                    f"{rng.randrange(90_000)} request_id={rng.getrandbits(64):016x}")
        if kind < 5:
            return f"job {word()}_{word()} finished in {rng.randrange(5000)} ms, {number} rows"
        if kind == 5:
            return f"accepted key for {word()} from {address()} port {number % 65536}"
        if kind == 6:
            return f"cache miss for /var/lib/{word()}/{word()}.json (attempt {number % 4 + 1})"
        return f"connection to {word()}-{number % 40}.internal timed out; retrying"

    moment = datetime(2025, 3, 1)
    while True:
        moment += timedelta(milliseconds=rng.randrange(400))
        yield (f"{moment.isoformat(timespec='milliseconds')}Z {rng.choice(LEVELS)} "
               f"{rng.choice(SERVICES)}[{rng.randrange(1000, 1040)}]: {message()}")
