"""Usage: orms.py ORM. Uses the lines that docs/orms.md gives for it, with the wheel."""

import os
import shutil
import sqlite3
import sys
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing
from pathlib import Path

from harness import CHECKOUT, ROOT, expect, follow, in_scratch_folder, run

NOTES = [
    ("Bahnhof", "Gegenüber der Straße"),
    ("Dach", "Wir wohnen ÜBER dem Café"),
    ("Über uns", None),
    ("Записка", "Это ЛЮБОВЬ"),
    ("Любовь", "100% a_b %s :x 'y'"),
]
# What is typed, and the ids of the notes in the order wanted.
ANSWERS = {
    "über": [3, 2, 1], "любовь": [5, 4], "bahnhof STRASSE": [1], "uber -cafe": [3, 1],
    "%": [5], "_": [5], "%s": [5], ":x": [5], "'": [5], "0": [5], "nowhere": [],
    "": [1, 2, 3, 4, 5], " ": [1, 2, 3, 4, 5], None: [1, 2, 3, 4, 5],
}


def check(search):
    found = {typed: [note.id for note in search(typed)] for typed in ANSWERS}
    expect(found, ANSWERS)


def check_with_writes(search_index, save):
    """The first notes were there before the index, and `save` adds one through the ORM."""
    check(search_index)
    new = save(title="Neu", body="Grüße")
    expect([(note.id, note.body) for note in search_index("grusse")], [(new.id, "Grüße")])


def check_with_four_writers(search_index, request):
    """`request` saves a note in a transaction, on a new connection. It must wait for the others."""
    with closing(sqlite3.connect("notes.db")) as db:
        db.execute("PRAGMA journal_mode = WAL")
    with ThreadPoolExecutor(4) as workers:
        list(workers.map(lambda n: request(title="Busy", body=str(n)), range(200)))
    expect(sorted(int(note.body) for note in search_index("busy")), list(range(200)))


def check_index_is_gone():
    with closing(sqlite3.connect("notes.db")) as db:
        left = db.execute("SELECT name FROM sqlite_master WHERE name GLOB 'note_index*'").fetchall()
    expect(left, [])


def follow_and_lint(heading):
    before = set(Path().rglob("*.py"))
    follow(heading)
    # The page saves space with one blank line where two are usual.
    run("flake8", f"--config={ROOT}/.flake8", "--extend-ignore=E302,E305",
        *set(Path().rglob("*.py")) - before)


def django():
    from django import setup
    from django.conf import settings
    from django.core.management import call_command
    from django.db import connection, transaction

    os.mkdir("notes")
    follow_and_lint("Django")
    database = {"ENGINE": "django.db.backends.sqlite3", "NAME": "notes.db"}
    settings.configure(DATABASES={"default": database}, INSTALLED_APPS=["notes"],
                       DEFAULT_AUTO_FIELD="django.db.models.BigAutoField")
    setup()
    from notes.models import Note, search, search_index, suggest

    call_command("makemigrations", "notes")
    call_command("migrate")
    Note.objects.bulk_create(Note(title=title, body=body) for title, body in NOTES)
    assert not Note.objects.filter(body__icontains="любовь")
    connection.close()
    check(search)
    expect((search("über").count(), [note.id for note in search("über")[1:2]]), (3, [2]))
    for notes, typed, suggestion in [
        (Note.objects.all(), "banhof strassen", "Bahnhof Straße"),
        (Note.objects.exclude(title="Bahnhof"), "banhof", None),
        (Note.objects.all(), "über", None), (Note.objects.all(), None, None),
        (Note.objects.filter(id=0), "banhof", None),
    ]:
        expect(suggest(notes, typed), suggestion)

    follow_and_lint("The index in Django")
    call_command("migrate")
    check_with_writes(search_index, Note.objects.create)

    def request(**fields):
        with closing(connection), transaction.atomic():
            Note.objects.create(**fields)

    check_with_four_writers(lambda typed: search_index(typed, 999), request)
    call_command("migrate", "notes", "0001")
    check_index_is_gone()


def sqlalchemy():
    from alembic import command
    from alembic.config import Config
    from sqlalchemy import Boolean, func, select
    from sqlalchemy.orm import Session

    follow_and_lint("SQLAlchemy")
    from notes import Note, engine, search, search_index

    def notes(query):
        with Session(engine) as session:
            return session.scalars(query).all()

    def save(**fields):
        with Session(engine, expire_on_commit=False) as session, session.begin():
            session.add(note := Note(**fields))
        return note

    config = Config("alembic.ini")
    command.init(config, "alembic")
    os.remove("alembic/env.py")
    follow_and_lint("The index in Alembic")
    os.rename("alembic/versions/index.py", "later")
    command.revision(config, autogenerate=True, rev_id="notes")
    os.rename("later", "alembic/versions/index.py")

    command.upgrade(config, "notes")
    for title, body in NOTES:
        save(title=title, body=body)
    assert not notes(select(Note).where(Note.body.ilike("%любовь%")))
    check(lambda typed: notes(search(typed)))
    # The mistake that the page warns of.
    assert len(notes(select(Note).where(func.kmp_score(Note.body, "über", type_=Boolean)))) < 2

    command.upgrade(config, "head")
    check_with_writes(lambda typed: notes(search_index(typed)), save)
    check_with_four_writers(lambda typed: notes(search_index(typed)), save)
    next_revision = Path(command.revision(config, autogenerate=True).path).read_text()
    assert "note_index" not in next_revision, next_revision
    command.downgrade(config, "notes")
    check_index_is_gone()


def peewee():
    follow_and_lint("peewee")
    from notes import Note, add_index, db, search, search_index

    Note.create_table()
    Note.insert_many(NOTES, fields=[Note.title, Note.body]).execute()
    assert not Note.select().where(Note.body.contains("любовь"))
    db.close()
    check(search)
    with db.atomic():
        add_index()
    check_with_writes(search_index, Note.create)

    def request(**fields):
        with db.connection_context(), db.atomic():
            Note.create(**fields)

    check_with_four_writers(lambda typed: search_index(typed, 999), request)


def main():
    (wheel,) = CHECKOUT.glob("build/*.whl")
    shutil.unpack_archive(wheel, ".", "zip")
    sys.path.insert(0, os.getcwd())
    globals()[sys.argv[1]]()


if __name__ == "__main__":
    in_scratch_folder(main)
