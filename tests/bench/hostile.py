"""Texts and patterns made to defeat a search. A family gives both for a pattern's length."""

import random
from collections.abc import Callable
from functools import cache

from corpora import cut, table

ROWS = 8
ROW = 500_000
SIZE = ROWS * ROW
SWAP = str.maketrans("ab", "ba")

Case = tuple[str, str]  # text, pattern


def repeated(unit: str, size: int = SIZE) -> str:
    return (unit * (size // len(unit) + 1))[:size]


def bits(size: int, seed: int = 1) -> str:
    return random.Random(seed).randbytes(size).translate(b"ab" * 128).decode()


@cache
def fibonacci() -> str:
    shorter, word = "a", "ab"
    while len(word) < SIZE:
        shorter, word = word, word + shorter
    return word[:SIZE]


@cache
def thue_morse() -> str:
    word = "a"
    while len(word) < SIZE:
        word += word.translate(SWAP)
    return word[:SIZE]


def flawed(word: str, at: int) -> str:
    return word[:at] + ("b" if word[at] == "a" else "a") + word[at + 1:]


def near_copies(pattern: str, first: int = 0, rotating: bool = False) -> Case:
    """Copies with a flaw each, at `first` or later: no few probes can rule them all out."""
    offsets, copies = range(first, len(pattern)), SIZE // len(pattern)
    flaws = ([offsets[n % len(offsets)] for n in range(copies)] if rotating
             else random.Random(2).choices(offsets, k=copies))
    return "".join(flawed(pattern, at) for at in flaws), pattern


def prose(size: int) -> str:
    return "".join(random.Random(3).choices("etaoinshrdlucmfwypvbgkqjxz", k=size))


def random_pieces(pattern: str, piece: Callable[[int], str]) -> Case:
    """Joins pieces of random size, so that no branch on where one ends can be predicted."""
    rng = random.Random(4)
    pieces, size = [], 0
    while size < SIZE:
        pieces.append(piece(rng.randrange(1, len(pattern))))
        size += len(pieces[-1])
    return "".join(pieces)[:SIZE], pattern


FAMILIES: dict[str, Callable[[int], Case]] = {
    "a…ab in a…": lambda m: ("a" * SIZE, "a" * (m - 1) + "b"),
    "a…aba…a in a…": lambda m: ("a" * SIZE, flawed("a" * m, m // 2)),
    "a…a in a…": lambda m: ("a" * SIZE, "a" * m),
    "abab… with a late flaw": lambda m: (repeated("ab"), flawed(repeated("ab", m), m * 4 // 5)),
    "Fibonacci, flawed prefix": lambda m: (fibonacci(), flawed(fibonacci()[:m], m - 1)),
    "Fibonacci, prefix": lambda m: (fibonacci(), fibonacci()[:m]),
    "Thue–Morse, flawed prefix": lambda m: (thue_morse(), flawed(thue_morse()[:m], m - 1)),
    "Thue–Morse, prefix": lambda m: (thue_morse(), thue_morse()[:m]),
    "random a/b": lambda m: (bits(SIZE), bits(m, seed=5)),
    "runs of a, one too short": lambda m: (repeated("a" * (m - 1) + "b"), "a" * m),
    "runs of a, random lengths": lambda m: random_pieces("a" * m, lambda n: "a" * n + "b"),
    "runs of a, a few matches each":
        lambda m: random_pieces("a" * m, lambda n: "a" * (m + n % 4) + "b"),
    "random prefixes": lambda m: random_pieces(pattern := prose(m), lambda n: pattern[:n]),
    "copies, random flaw": lambda m: near_copies(prose(m)),
    "copies, rotating flaw": lambda m: near_copies(prose(m), rotating=True),
    "copies, late flaw": lambda m: near_copies(prose(m), first=m * 3 // 4),
    "a/b copies, random flaw": lambda m: near_copies(bits(m)),
    "abab… copies, random flaw": lambda m: near_copies(repeated("ab", m)),
    "true copies, end to end": lambda m: (repeated(prose(m)), prose(m)),
    "true copies, random gaps":
        lambda m: random_pieces(pattern := prose(m), lambda n: pattern + "-" * (n % 4)),
}


def make(family: str, length: int, row: int = ROW) -> tuple[str, str]:
    """Returns the name of the family's table and its pattern."""
    text, pattern = FAMILIES[family](length)
    name = f"family_{list(FAMILIES).index(family)}_{length}_{row}"
    return table(name, lambda: cut(text, row)), pattern


table("aaaa", lambda: ["a" * ROW] * ROWS)
table("abab", lambda: [repeated("ab", ROW)] * ROWS)
table("fib", lambda: [fibonacci()[:ROW]] * ROWS)
table("bits", lambda: cut(bits(SIZE), ROW))

# label: table, pattern
CLASSICS = {
    "aaaa, a⁹⁹⁹b": ("aaaa", "a" * 999 + "b"),
    "aaaa, a⁵⁰⁰ba⁴⁹⁹": ("aaaa", "a" * 500 + "b" + "a" * 499),
    "aaaa, a¹⁰⁰⁰": ("aaaa", "a" * 1000),
    "abab, (ab)⁴⁰⁰ba(ab)⁹⁹": ("abab", "ab" * 400 + "ba" + "ab" * 99),
    "fib, its first 985 + bb": ("fib", fibonacci()[:985] + "bb"),
    "bits, 32 random letters": ("bits", bits(32, seed=5)),
}
