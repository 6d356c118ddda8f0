"""Seeded texts with hard characters, and searches that often find them, as SQL."""

import os
import random
from itertools import product

SEED = int(os.environ.get("KMP_SEED", 1))

# The spellings in a group are alike under some options.
GROUPS = [
    "e E é É e\u0301 ｅ", "t T ŧ", "ss ß ẞ SS", "fi ﬁ FI", "ae æ Æ ǣ", "1 １ ١ ①", "n N ñ", "r R",
    "и И й и\u0306", "д Д", "α ᾳ αι ΑΙ ά α\u0345", "σ ς Σ", "ι ί Ι \u1fbe", "北", "京 \u4eac\ufe00",
    "が ガ ｶﾞ か\u3099", "한 \u1112\u1161\u11ab", "ي ی ى", "🍵", "' ’ ʼ", '" “ «', "- – −", ". … :-)",
    "\u00ad \u200d \u0301", "\0", "AND", "OR", "NOT", "NEAR(", "* ^ +",
]
SPELLINGS = [[each.encode() for each in group.split(" ")] for group in GROUPS]
SPELLINGS += [[b" ", b"\n", b"  ", "\u00a0".encode(), b" - "]] * 4
ILL_FORMED = [[b"\xe4"], [b"\xe5\x8c"], [b"\x80"], [b"\xff"], [b"\xed\xa0\x80"]]
OPTIONS = [" ".join(words) for words in product(
    ["", "nocase"], ["", "noaccent"], ["", "loose", "nopunct"], ["", "", "", "word", "wordstart"])]


def literal(text):
    """In UTF-8 the bytes need not be well-formed. Other encodings go by code points."""
    try:
        return f"char({','.join(str(ord(each)) for each in text.decode())})"
    except UnicodeDecodeError:
        return f"CAST(x'{text.hex()}' AS TEXT)"


class Writer:
    """Makes texts, and patterns that spell pieces of them in other ways."""

    def __init__(self, encoding, label=""):
        self.rng = random.Random(f"{SEED} {encoding}{label}")
        self.is_utf8 = encoding == "UTF-8"
        self.texts = []

    def text(self):
        groups = self.rng.choices(SPELLINGS + ILL_FORMED * self.is_utf8, k=self.rng.randrange(30))
        self.texts.append([(group, self.rng.choice(group)) for group in groups])
        return literal(b"".join(spelling for _, spelling in self.texts[-1]))

    def pattern(self, text):
        start, odds = self.rng.randint(0, len(text)), self.rng.choice([0, 0.2, 1])
        piece = b"".join(self.rng.choice(group) if self.rng.random() < odds else spelling
                         for group, spelling in text[start:start + self.rng.randint(1, 9)])
        return literal(piece[:-1] if self.is_utf8 and self.rng.random() < 0.1 else piece)

    def search(self):
        options, text = self.rng.choice(OPTIONS), self.rng.choice(self.texts)
        if self.rng.random() < 0.7:
            return self.pattern(text), options
        terms = ",".join(f"({self.pattern(text)})" for _ in range(self.rng.randint(1, 4)))
        return (f"(SELECT kmp_set(column1) FROM (VALUES {terms}))",
                f"{options} {self.rng.choice(['any', 'all'])}")
