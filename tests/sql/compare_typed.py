#!/usr/bin/env python3
"""Puts generated search-box queries to this build and to 0.3.0, built from git.

Programs rely on which rows answer. So the two must agree, but for the four corrections that the
page on upgrading lists.
"""

import random
import re
import sys
import tempfile
from collections import Counter
from pathlib import Path

from compare_shapes import build_release, has_commits
from shell import Shell, argument_parser

RELEASE = "f85cdb2"
NEW_OPENING, NEW_CLOSING = "«»‹›「『《〈【〔（［", "«»‹›」』》〉】〕）］…：；．।॥۔؛։።"
OPENING, CLOSING = re.escape("([¿¡" + NEW_OPENING), re.escape(",.;:!?)]、。，！？،؟" + NEW_CLOSING)
# Where a word may begin: at the start, after white space, or after a phrase's closing quote.
START, END = r'(?:^|(?<=[\s"“”]))', r"(?=\s|$)"
CORRECTIONS = {
    "other scripts' signs": rf"{START}-?[*{OPENING}]*[{NEW_OPENING}]"
                            rf"|[{NEW_CLOSING}][*{CLOSING}]*{END}",
    "a stray sign": rf'["“”][*{CLOSING}]+{END}|{START}[-\u2010-\u2015{OPENING}{CLOSING}]{END}',
    "a typeset hyphen": r"[^\W\d][\u2010\u2011][^\W\d]",
}
WORDS = ["a", "b", "ab", "A", "é", "OR", "1", "a-b", "東", "c#"]
GAPS = [" "] * 12 + [" -", " -", " OR ", '"', ' "', '" ', ' -"', "“", "”", "-", "", "* ", "? ",
                     " (", ")", " --", " :) ", " * ", " & ", " <", "> ", "–", "'", " ¿", "。", "\t"]
CORRECTED_GAPS = [" «", "» ", " 「", "।", "…", '"? ', " - ", " — ", " ? ", "\u2010", "\u2011"]


def random_line(rng, most_words):
    gaps = GAPS + CORRECTED_GAPS * (rng.random() < 0.3)
    return "".join(rng.choice(gaps) + rng.choice(WORDS)
                   for _ in range(rng.randint(1, most_words))) + rng.choice(["", *gaps])


def literal(text):
    return "'" + text.replace("'", "''") + "'"


def answers(shell, rows, queries):
    """For each query, a digit a row: 1 if it answers, plus 2 if it holds all of the query."""
    script = f"CREATE TABLE n AS SELECT column1 AS t FROM (VALUES {','.join(rows)});\n" + "".join(
        f"SELECT group_concat((kmp_score(t, {literal(query)}) > 0) + 2 * "
        f"(kmp_find(t, {literal(query)}, 'nocase noaccent loose') > 0), '') FROM n;\n"
        for query in queries)
    lines = shell.run(script).splitlines()
    if [len(line) for line in lines] != [len(rows)] * len(queries):
        raise SystemExit(f"{shell.extension} printed:\n" + "\n".join(lines[-5:]))
    return lines


def outcome(query, now, before):
    changes = {pair for pair in zip(before, now) if pair[0] != pair[1]}
    if changes == {("2", "3")} and re.search(f"{START}-", query):
        return "a row that holds the query"
    if changes:
        return next((name for name, shape in CORRECTIONS.items() if re.search(shape, query)),
                    "failed")
    return "the same"


def main():
    parser = argument_parser(__doc__)
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("--queries", type=int, default=5000)
    arguments = parser.parse_args()
    if not has_commits([RELEASE]):
        return 77
    rng = random.Random(arguments.seed)
    rows = [f"({literal(random_line(rng, 8))})" for _ in range(100)]
    queries = [random_line(rng, 4) for _ in range(arguments.queries)]
    with tempfile.TemporaryDirectory() as scratch:
        modules = arguments.extension, build_release(RELEASE, Path(scratch, RELEASE))
        results = [answers(Shell(arguments.shell, module), rows, queries) for module in modules]

    tally = Counter()
    for query, now, before in zip(queries, *results):
        tally[found := outcome(query, now, before)] += 1
        if found == "failed" and tally[found] <= 10:
            print(f"{query!r}\n  now    {now}\n  0.3.0  {before}")
    print(f"--seed {arguments.seed}:", "; ".join(f"{n} {what}" for what, n in tally.most_common()))
    # Each of the four corrections must have shown, and most queries must have had none.
    return int("failed" in tally or len(tally) < 5 or tally["the same"] < len(queries) * 0.8)


if __name__ == "__main__":
    sys.exit(main())
