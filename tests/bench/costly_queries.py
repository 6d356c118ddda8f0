"""Times the costliest queries that a visitor could type, against the one letter `e`."""

import re
import time
from collections import Counter
from collections.abc import Iterable
from pathlib import Path

from corpora import cut, english
from figures import Figures
from typing_trial import connect

MOST_BYTES, MOST_TERMS = 200, 32
ROW_SIZES = 150, 1200, 30_000
SQL = "SELECT rowid FROM notes WHERE kmp_score(t, ?1) ORDER BY kmp_score(t, ?1) DESC LIMIT 10"


def joined(terms: Iterable[str], joint: str) -> str:
    """As many of the terms as count, and fit."""
    kept = list(terms)[:MOST_TERMS]
    while len(joint.join(kept).encode()) > MOST_BYTES:
        kept.pop()
    return joint.join(kept)


def costly_queries(text: str) -> dict[str, str]:
    letters, pairs = ([gram for gram, _ in Counter(re.findall(shape, text.lower())).most_common()]
                      for shape in ("[a-z]", "(?=([a-z]{2}))"))
    hyphenated = ["-".join(pair) for pair in pairs]  # each has three spellings
    return {
        "`e`": "e",
        "`e`, 32 times": joined(["e"] * MOST_TERMS, " "),
        "16 letters": joined(letters[:16], " "),
        "32 letters and pairs of them, with `OR`": joined(letters[:20] + pairs, " OR "),
        "two clauses of 13 letters": " ".join(joined(letters[n::2], " OR ") for n in (0, 1)),
        "quoted letters, with `OR`": joined((f'"{letter}"' for letter in letters), " OR "),
        "terms like `e-r`, excluded": joined((f"-e-{letter}" for letter in letters), " "),
        "letters and terms like `e-r`, with `OR`": joined(letters[:10] + hyphenated, " OR "),
    }


def costs(extension: Path) -> Figures:
    text, figures = english()[:4_000_000], Figures()
    queries = costly_queries(text[:300_000])
    for size in ROW_SIZES:
        db = connect(extension, ":memory:")
        db.execute("CREATE TABLE notes(t)")
        db.executemany("INSERT INTO notes VALUES (?)", zip(cut(text, size)))
        best = dict.fromkeys(queries, float("inf"))
        for name in [*queries] * 5:
            start = time.thread_time()
            db.execute(SQL, (queries[name],)).fetchall()
            best[name] = min(best[name], time.thread_time() - start)
        db.close()
        for name, seconds in best.items():
            figures.add(name, f"rows of {size:,}, ms", seconds * 1e3)
            figures.add(name, f"over `e`, {size:,}", seconds / best["`e`"], at_most=15)
    return figures
