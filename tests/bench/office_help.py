"""LibreOffice's help as tables, with its authors' index as judgements, in four languages."""

import json
import random
import re
from dataclasses import dataclass
from html import unescape
from pathlib import Path

from manuals import Page
from sources import CACHE, debian

BOOKMARK = re.compile(r'(?m)^\{url:"[^/]*/([^"?#]*)[^"]*", app:"\w*", text:"(.*)"\},?$')
REMARK = re.compile(r"\([^)]*\)|（[^）]*）")
SEPARATOR = re.compile(r"--|[,;，；]")
ENTRY_COUNT = 300


def title_and_text(html: str) -> tuple[str, str]:
    """Every page has the same menus before its text, and the same footer after it."""
    head, _, rest = html.partition('<div id="DisplayArea"')
    return Page(head).title, Page("<div" + rest.partition('<div id="SearchFrame"')[0]).body


@dataclass(frozen=True)
class OfficeHelp:
    locale: str

    @property
    def folder(self) -> Path:
        files = debian(f"libreoffice-help-{self.locale.lower()}")
        return files / "usr/share/libreoffice/help" / self.locale

    def rows(self) -> list[tuple[str, str, str]]:
        """Each page's path, title and text."""
        cached = CACHE / f"office-help-{self.locale}.json"
        if not cached.exists():
            folder = self.folder
            pages = [(path.relative_to(folder).as_posix(), *title_and_text(path.read_text("utf-8")))
                     for path in sorted(folder.glob("text/**/*.html"))]
            partial = cached.with_suffix(".partial")
            partial.write_text(json.dumps(pages, ensure_ascii=False), "utf-8")
            partial.rename(cached)
        return [(path, title, text) for path, title, text in json.loads(cached.read_text("utf-8"))]

    def judgements(self, paths: set[str], sample: int = 0) -> list[tuple[str, set[str]]]:
        """Entries in lower case, less their remarks and separators, each with its right pages.

        Samples share no entry. The benchmark publishes sample 0, so choose constants on others.
        """
        pages: dict[str, set[str]] = {}
        for path, entry in BOOKMARK.findall((self.folder / "bookmarks.js").read_text("utf-8")):
            typed = " ".join(SEPARATOR.sub(" ", REMARK.sub(" ", unescape(entry))).lower().split())
            if typed and path in paths:
                pages.setdefault(typed, set()).add(path)
        entries = sorted(pages.items())
        random.Random(1).shuffle(entries)
        return entries[sample * ENTRY_COUNT:(sample + 1) * ENTRY_COUNT]


OFFICE_HELP = {
    "Spanish": OfficeHelp("es"),
    "Czech": OfficeHelp("cs"),
    "Chinese (Taiwan)": OfficeHelp("zh-TW"),
    "Korean": OfficeHelp("ko"),
}
