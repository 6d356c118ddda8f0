"""The section on a search box's options in many languages, with words drawn afresh on each run."""

import os
import random
import re
import unicodedata
from dataclasses import replace
from functools import cache, partial
from statistics import geometric_mean

from corpora import cut, table, translations
from model import Cost, Costs, Query, Section, Target, Variant
from search_workloads import as_json, counted, total
from sources import debian

OPTIONS = "nocase noaccent loose"
PACKAGES = ("libglib2.0-data", "libgtk-3-common", "libgtk2.0-common")
LANGUAGES = {
    "Arabic": "ar", "Bengali": "bn", "Chinese": "zh_CN", "Czech": "cs", "French": "fr",
    "German": "de", "Greek": "el", "Hebrew": "he", "Hindi": "hi", "Japanese": "ja", "Korean": "ko",
    "Malayalam": "ml", "Persian": "fa", "Polish": "pl", "Russian": "ru", "Spanish": "es",
    "Tamil": "ta", "Thai": "th", "Turkish": "tr", "Ukrainian": "uk", "Vietnamese": "vi",
}
# Where no spaces part the words, a run of letters is cut into pieces of these lengths.
UNSPACED = {"zh_CN": (2, 3), "ja": (3, 5), "th": (3, 6)}
ROW_SIZE, ROWS = 4000, 400
WORDS, PHRASES = 24, 6
SEED_VARIABLE = "KMP_BENCH_SEED"
SEED = os.environ.get(SEED_VARIABLE) or str(random.randrange(1_000_000))


@cache
def text_of(code: str) -> str:
    return translations(path for package in PACKAGES
                        for path in debian(package).glob(f"usr/share/locale/{code}/*/*.mo"))


def rows_of(code: str) -> list[str]:
    text = text_of(code)
    return cut((text * (ROW_SIZE * ROWS // len(text) + 1))[:ROW_SIZE * ROWS], ROW_SIZE)


def draw(code: str) -> tuple[list[str], list[tuple[str, str]]]:
    """Words and pairs of neighbouring words, each as likely as it is common in the text."""
    text, rng = text_of(code), random.Random(f"{SEED} {code}")
    letters = "".join(c for c in sorted(set(text)) if unicodedata.category(c)[0] in "LM")
    # In other scripts than Latin, what is in ASCII is names and placeholders.
    if len(text.encode()) > 1.5 * len(text):
        letters = "".join(c for c in letters if not c.isascii())
    shortest, longest = UNSPACED.get(code, (2 if code == "ko" else 3, 99))
    word, joint = f"([{letters}]{{{shortest},{longest}}})", "" if code in UNSPACED else " "
    return (rng.sample(re.findall(word, text), WORDS),
            rng.sample(re.findall(word + joint + word, text), PHRASES))


def queries(code: str, source: str) -> list[Query]:
    """Each is named by its kind and its pattern; `pool` makes one column of each kind."""
    def folded(kind: str, pattern: str, options: str = OPTIONS) -> list[Query]:
        return [replace(query, question=f"folded {pattern}")
                for query in counted(f"{kind} {pattern}", source, pattern, options)]

    words, pairs = draw(code)
    made = [total("instr", "instr(t, ?1)", source, "in none of the rows", question="absent")]
    for word in dict.fromkeys(words):
        made += [total(f"exact {word}", "kmp_count(t, ?1)", source, word, question=word),
                 *folded("word", word)]
    for pair in dict.fromkeys(pairs):
        spellings = [joint.join(pair) for joint in (" ", "-", "")]
        made += [*folded("phrase", spellings[0]),
                 *folded("set", as_json(spellings), f"any {OPTIONS}")]
    return made


def pool(costs: Costs) -> Costs:
    def times(kind: str, variant: Variant) -> list[float]:
        return [cost[variant].milliseconds for name, cost in costs.items()
                if name.startswith(f"{kind} ")]

    variants = list(costs["instr"])
    means = {kind: {each: Cost(geometric_mean(times(kind, each))) for each in variants}
             for kind in ("exact", "word", "phrase", "set")}
    return means | {"slowest word": {each: Cost(max(times("word", each))) for each in variants},
                    "instr": costs["instr"]}


MEAN = Target("word time", "word", ("exact",), at_most=4)
SLOWEST = Target("slowest word's speed-up", "slowest word", ("instr",), at_least=2)
PHRASE = Target("phrase time", "phrase", ("word",), at_most=2)
SET = Target("set time", "set", ("word",), at_most=2)

SECTION = Section(
    "languages", f"kmp_count under {OPTIONS}: geometric means over {WORDS} words, {PHRASES} "
    f"phrases and their sets of three spellings, drawn with {SEED_VARIABLE}={SEED}",
    {name: partial(queries, code, table(f"messages_{code}", partial(rows_of, code)))
     for name, code in LANGUAGES.items()},
    [MEAN, SLOWEST, PHRASE, SET], on_avx2_too=True, pool=pool)
