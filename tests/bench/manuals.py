"""Manuals as tables, with their own indexes as judgements: each entry names the right pages."""

import random
import re
from dataclasses import dataclass
from html.parser import HTMLParser
from pathlib import Path

from sources import debian

Attributes = list[tuple[str, str | None]]
INDEX_PAGE = re.compile(r"genindex|bookindex|modindex|_index|crossref|doclist|sitemap|^contents")
NAVIGATION = re.compile(r"\b(nosearch|navheader|navfooter|navigation|sphinxsidebar|sidebar|related"
                        r"|footer|mobile-nav|global-nav|nav|headerlink)\b")
BLOCKS = {"p", "div", "br", "li", "dt", "dd", "td", "th", "pre", "h1", "h2", "h3", "h4", "h5"}
ENTRY_COUNT = 400


class Page(HTMLParser):
    """A page's title, and its text without navigation."""

    def __init__(self, html: str) -> None:
        super().__init__()
        self.parts: dict[bool, list[str]] = {True: [], False: []}  # by whether they are the title's
        self.in_title = False
        self.hidden: list[str] = []  # the tag that hides the text, and those like it inside
        self.feed(html)
        # After a dash comes the manual's name.
        self.title = " ".join("".join(self.parts[True]).split(" — ")[0].split())
        self.body = " ".join("".join(self.parts[False]).split())

    def handle_starttag(self, tag: str, attrs: Attributes) -> None:
        names = " ".join(value or "" for name, value in attrs if name in ("class", "id", "role"))
        hides = tag in ("script", "style", "svg") or (tag in ("div", "a")
                                                      and NAVIGATION.search(names))
        if tag in self.hidden or (hides and not self.hidden):
            self.hidden.append(tag)
        self.in_title = tag == "title"
        self.parts[False].append(" " * (tag in BLOCKS))

    def handle_endtag(self, tag: str) -> None:
        if tag in self.hidden:
            self.hidden.pop()
        self.in_title = False
        self.parts[False].append(" " * (tag in BLOCKS))

    def handle_data(self, data: str) -> None:
        if not self.hidden:
            self.parts[self.in_title].append(data)


class Index(HTMLParser):
    """An index page's entries and their pages. Those of a subentry count for its entry."""

    def __init__(self, html: str) -> None:
        super().__init__()
        self.entries: list[tuple[list[str], set[str]]] = []
        self.depth = 0  # in lists
        self.in_entry = False
        self.feed(html)

    def handle_starttag(self, tag: str, attrs: Attributes) -> None:
        self.depth += tag in ("ul", "dl")
        if tag in ("li", "dt"):
            self.in_entry = self.depth == 1
            if self.in_entry:
                self.entries.append(([], set()))
        elif tag == "a" and self.depth and self.entries:
            self.entries[-1][1].add((dict(attrs).get("href") or "").partition("#")[0])

    def handle_endtag(self, tag: str) -> None:
        self.depth -= tag in ("ul", "dl")
        self.in_entry &= tag not in ("a", "li", "dt")

    def handle_data(self, data: str) -> None:
        if self.in_entry:
            self.entries[-1][0].append(data)


@dataclass(frozen=True)
class Manual:
    package: str
    index: str  # below usr/share/doc

    @property
    def index_page(self) -> Path:
        return debian(self.package) / "usr/share/doc" / self.index

    def rows(self) -> list[tuple[str, str, str]]:
        """Each page's path, title and text."""
        folder = self.index_page.parent
        pages = {path.relative_to(folder).as_posix(): Page(path.read_text("utf-8", "replace"))
                 for path in sorted(folder.rglob("*.html"))
                 if path.is_file() and not INDEX_PAGE.search(path.name)}
        return [(path, page.title, page.body) for path, page in pages.items()]

    def judgements(self, paths: set[str], seed: int) -> list[tuple[str, set[str]]]:
        """A sample of the entries that are made of words, less any remark in brackets."""
        pages: dict[str, set[str]] = {}
        for parts, targets in Index(self.index_page.read_text("utf-8", "replace")).entries:
            entry = " ".join(re.sub(r"\(.*\)", "", "".join(parts).split(", ")[0]).split())
            if re.fullmatch(r"\w+([ -]\w+)*", entry) and targets & paths:
                pages.setdefault(entry, set()).update(targets & paths)
        return random.Random(seed).sample(sorted(pages.items()), min(len(pages), ENTRY_COUNT))


MANUALS = {
    "SQLite": Manual("sqlite3-doc", "sqlite3/keyword_index.html"),
    "Python": Manual("python3.11-doc", "python3.11/html/genindex-all.html"),
    "PostgreSQL": Manual("postgresql-doc-15", "postgresql-doc-15/html/bookindex.html"),
    "Django": Manual("python-django-doc", "python-django-doc/html/genindex.html"),
}
