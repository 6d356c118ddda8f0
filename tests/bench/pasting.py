"""Pastes commands and runs of words from manual pages into a search box over those pages."""

import random
import re
import sqlite3
import subprocess
from pathlib import Path

from figures import Figures
from sources import debian
from typing_trial import RANKED, connect

PACKAGES = {"English": ["git-man", "coreutils", "util-linux", "manpages"],
            "German": ["manpages-de"], "French": ["manpages-fr"], "Russian": ["manpages-ru"],
            "Japanese": ["manpages-ja"], "Chinese": ["manpages-zh"]}
MOST_PAGES, SAMPLE_SIZE = 500, 200
HOLDS = "SELECT kmp_find(title || ' ' || body, ?, 'nocase noaccent loose') FROM notes WHERE id = ?"


def rendered(page: Path) -> str:
    """As a terminal shows it, less the backspaces that make it bold."""
    text = subprocess.run(["mandoc", "-Tutf8", page], capture_output=True, check=False).stdout
    return re.sub(".\b", "", text.decode("utf-8", "replace"))


def pages_of(packages: list[str], rng: random.Random) -> list[tuple[str, str]]:
    """The names and texts of the pages about commands."""
    paths = sorted(path for package in packages
                   for path in debian(package).glob("usr/share/man/**/man[178]/*.gz")
                   if not path.is_symlink() and "zh_TW" not in path.parts)
    return [(path.name.rsplit(".", 2)[0], rendered(path))
            for path in rng.sample(paths, min(len(paths), MOST_PAGES))]


def commands(name: str, text: str) -> list[str]:
    """The lines that follow a prompt, or begin with the page's own command and an option."""
    own = name.replace("-", "[ -]") if re.fullmatch(r"[\w-]+", name) else "(?!)"
    found = re.findall(rf"(?m)^ +(?:[$#] +([a-z]\S* .*)|({own} +-.*))", text)
    return [" ".join((prompted or bare).split()) for prompted, bare in found]


def run_of_words(text: str, rng: random.Random) -> str:
    words = text.split()
    start = rng.randrange(len(words))
    return " ".join(words[start:start + rng.randint(1, 12)])


def answers(db: sqlite3.Connection, row: int, typed: str) -> bool:
    sql = "SELECT kmp_score(title, body, ?) FROM notes WHERE id = ?"
    return bool(db.execute(sql, (typed, row)).fetchone()[0])


def is_held_by_first(db: sqlite3.Connection, typed: str) -> bool:
    first = db.execute(RANKED.sql, (typed,)).fetchone()
    return bool(first and db.execute(HOLDS, (typed, first[0])).fetchone()[0])


def pasting(extension: Path) -> Figures:
    figures, rng = Figures(), random.Random(1)
    for language, packages in PACKAGES.items():
        pages = dict(enumerate(pages_of(packages, rng)))
        db = connect(extension, ":memory:")
        db.execute("CREATE TABLE notes(id INTEGER PRIMARY KEY, title TEXT, body TEXT)")
        db.executemany("INSERT INTO notes VALUES (?, ?, ?)",
                       ((row, *page) for row, page in pages.items()))
        runs = [(row, run_of_words(text, rng)) for row, (_, text) in pages.items() if text.split()
                for _ in range(20)]
        lines = sorted({(row, line) for row, page in pages.items() for line in commands(*page)})
        missed = sum(not answers(db, *pasted) for pasted in runs + lines)
        sample = rng.sample(lines, min(len(lines), SAMPLE_SIZE))
        figures.add(language, "pasted, and not found", f"{missed} of {len(runs + lines):,}")
        figures.add(language, "commands", str(len(sample)))
        figures.add(language, "share with a page that holds it first",
                    sum(is_held_by_first(db, line) for _, line in sample) / len(sample),
                    at_least=0.95)
        db.close()
    return figures
