"""Real texts, as tables and as sets of terms. Nothing is read before a workload asks for it."""

import gettext
import gzip
import random
import re
from collections.abc import Callable, Iterable, Sequence
from functools import cache, partial
from pathlib import Path
from typing import AnyStr

from sources import debian

Rows = Sequence[str] | Sequence[bytes] | Sequence[tuple[str, str]]
DOCUMENT = 32_768


def cut(text: AnyStr, size: int) -> list[AnyStr]:
    return [text[at:at + size] for at in range(0, len(text), size)]


def dictionary_file() -> Path:
    return debian("dict-gcide") / "usr/share/dictd/gcide.dict.dz"


@cache
def english() -> str:
    with gzip.open(dictionary_file()) as file:
        return file.read(16_000_000).decode("latin-1")


@cache
def fortunes(language: str) -> str:
    files = sorted((debian(f"fortunes-{language}") / "usr/share/games/fortunes").rglob("*"))
    return "".join(file.read_text("utf-8", "ignore") for file in files
                   if file.is_file() and not file.is_symlink() and file.suffix != ".dat")


def translations(catalogues: Iterable[Path]) -> str:
    """The messages of some gettext catalogues, without the signs that mark their access keys."""
    texts: list[str] = []
    for path in sorted(catalogues):
        with path.open("rb") as file:
            catalogue = vars(gettext.GNUTranslations(file))["_catalog"]
        texts += (translation for original, translation in catalogue.items() if original)
    return re.sub("[_~]", "", "\n".join(texts))


@cache
def messages(language: str) -> str:
    """LibreOffice's messages and help tips."""
    return translations(debian(f"libreoffice-l10n-{language}").rglob("*.mo"))


def genome_fasta() -> bytes:
    fasta = debian("bowtie-examples") / "usr/share/doc/bowtie/examples/genomes/NC_008253.fna.gz"
    return gzip.decompress(fasta.read_bytes())


@cache
def genome() -> str:
    return "".join(genome_fasta().decode().splitlines()[1:])


def lines() -> list[str]:
    return [line for line in english().split("\n\n") if line]


def tiny(text: str, shortest: int, longest: int) -> list[str]:
    """200,000 short rows, without the indentation that would make many of them alike."""
    text, rng = " ".join(text.split()), random.Random(1)
    starts = rng.sample(range(len(text) - longest), 200_000)
    return [text[at:at + rng.randint(shortest, longest)] for at in starts]


def with_own_patterns(table: str, size: int, hit: bool) -> list[tuple[str, str]]:
    """Gives each row a pattern from near its start; for a miss, one character is changed."""
    rng, pairs = random.Random(2), []
    for row in TABLES[table]():
        if isinstance(row, str) and len(row) >= size + 4:
            start, flaw = rng.randrange(5), rng.randrange(size)
            pattern = row[start:start + size]
            pairs.append((row, pattern if hit else f"{pattern[:flaw]}~{pattern[flaw + 1:]}"))
    return pairs


# A table has the column t; a table of pairs also has p.
TABLES: dict[str, Callable[[], Rows]] = {
    "lines": lines,
    "docs": lambda: cut(english(), DOCUMENT),
    "tiny": lambda: tiny(english(), 10, 20),
    "ru": lambda: cut(fortunes("ru") * 4, DOCUMENT),
    "ru_lines": lambda: fortunes("ru").split("\n%\n") * 4,
    "ru_tiny": lambda: tiny(fortunes("ru"), 6, 10),
    "zh": lambda: cut(fortunes("zh") * 6, DOCUMENT),
    "zh_lines": lambda: cut(fortunes("zh") * 6, 80),
    "el": lambda: cut(messages("el") * 4, DOCUMENT),
    "ar": lambda: cut(messages("ar") * 9, DOCUMENT),
    "cs": lambda: cut(fortunes("cs") * 5, DOCUMENT),
    "dna": lambda: cut(genome() * 3, DOCUMENT),
    "dna_lines": lambda: cut(genome(), 70),
    "packets": lambda: cut(dictionary_file().read_bytes(), 1500),
}


def table(name: str, rows: Callable[[], Rows]) -> str:
    """Adds a table that queries may name."""
    TABLES[name] = rows
    return name


def own_patterns(source: str, size: int, hit: bool) -> str:
    return table(f"{source}_{size}_{hit}", partial(with_own_patterns, source, size, hit))


def words(pattern: str) -> list[str]:
    word_list = debian("wamerican") / "usr/share/dict/american-english"
    return re.findall(f"(?m)^{pattern}$", word_list.read_text("utf-8"))


def signatures() -> list[bytes]:
    """Four to sixteen bytes each; one in ten is taken from the packets."""
    packets, rng = dictionary_file().read_bytes(), random.Random(3)
    sources = (rng.randbytes(16) if n % 10 else packets[n * 600:n * 600 + 16]
               for n in range(20_000))
    return [source[:rng.randint(4, 16)] for source in sources]


VOCABULARIES: dict[str, Callable[[], Sequence[str] | Sequence[bytes]]] = {
    "words": lambda: words("[A-Za-z]{5,}"),
    "short words": lambda: words("[A-Za-z]{2,4}"),
    "English words": lambda: re.findall("[a-z]{5,}", english()[:3_000_000]),
    "Greek words": lambda: re.findall("[ά-ώ]{5,}", messages("el")),
    "Arabic words": lambda: re.findall("[ء-ي]{4,}", messages("ar")),
    "accented words": lambda: [word for word in re.findall("[a-zá-ž]{5,}", fortunes("cs"))
                               if not word.isascii()],
    "Russian words": lambda: re.findall("[а-я]{5,}", fortunes("ru")),
    "Chinese terms": lambda: re.findall("[一-鿿]{2,4}", fortunes("zh")),
    "12-mers": lambda: cut(genome()[:1_200_000], 12),
    "31-mers": lambda: cut(genome()[:3_100_000], 31),
    "signatures": signatures,
}


@cache
def distinct(vocabulary: str) -> list[bytes]:
    return sorted({term.encode() if isinstance(term, str) else term
                   for term in VOCABULARIES[vocabulary]()})


def terms(vocabulary: str, count: int) -> list[bytes]:
    """A seeded sample of distinct terms."""
    return random.Random(count).sample(distinct(vocabulary), count)


def text_terms(vocabulary: str, count: int) -> list[str]:
    return [term.decode() for term in terms(vocabulary, count)]


@cache
def random_terms(count: int) -> list[str]:
    """Distinct terms of ten random letters, which share fewer prefixes than words would."""
    letters = bytes(ord("a") + byte % 26 for byte in range(256))
    text = random.Random(4).randbytes(11 * count).translate(letters).decode()
    return list(dict.fromkeys(cut(text, 10)))[:count]
