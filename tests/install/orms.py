"""Uses the lines that docs/install.md gives for each ORM, which must lie beside this file."""

import sqlite3

NOTES = ["ÜBER uns", "Gegenüber", "Любовь", "Это ЛЮБОВЬ", "Die Straße", "100% a_b %s 'x'", "", None]
QUERIES = ["über", "любовь", "STRASSE", "%", "_", "%s", "'", "0", " ", "nowhere", ""]


def check(search):
    """`search` takes a query, and returns the notes that it finds."""
    for query in QUERIES:
        expected = [note for note in NOTES if query.casefold() in (note or "").casefold()]
        found = list(search(query))
        assert found == expected, f"{query!r}: expected {expected}, got {found}"


def check_django():
    import django
    from django.conf import settings
    from django.db import connection, models
    from django.db.models import Value

    database = {"ENGINE": "django.db.backends.sqlite3", "NAME": "notes.db"}
    settings.configure(DATABASES={"default": database})
    django.setup()
    import django_kmp  # noqa: F401

    class Note(models.Model):
        body = models.TextField(null=True)

        class Meta:
            app_label, db_table = "notes", "note"

    notes = Note.objects.values_list("body", flat=True)
    assert not notes.filter(body__icontains="любовь")
    check(lambda query: notes.filter(body__kmp=query))
    connection.close()
    # Parameters on both sides, and a CharField.
    padded = notes.annotate(same=models.functions.Coalesce(
        "body", Value(""), output_field=models.CharField()))
    check(lambda query: padded.filter(same__kmp=Value(query)))
    assert list(notes.exclude(body__kmp="über")) == NOTES[2:]


def check_sqlalchemy():
    from sqlalchemy import Boolean, Column, Integer, Text, func, select
    from sqlalchemy.orm import Session, declarative_base
    from sqlalchemy_kmp import contains, engine

    class Note(declarative_base()):
        __tablename__ = "note"
        id = Column(Integer, primary_key=True)
        body = Column(Text)

    def notes(condition):
        with Session(engine) as session:
            return session.scalars(select(Note.body).where(condition)).all()

    assert not notes(Note.body.ilike("%любовь%"))
    check(lambda query: notes(contains(Note.body, query)))
    # The two mistakes that the page warns of.
    assert notes(func.kmp_find(Note.body, "", "nocase") > 0) == []
    assert notes(func.kmp_find(Note.body, "über", "nocase", type_=Boolean)) == ["ÜBER uns"]


def check_peewee():
    from peewee import Model, TextField
    from peewee_kmp import contains, db

    class Note(Model):
        body = TextField(null=True)

        class Meta:
            database = db

    def notes(condition):
        with db.connection_context():
            return [note.body for note in Note.select().where(condition)]

    assert not notes(Note.body.contains("любовь"))
    check(lambda query: notes(contains(Note.body, query)))


if __name__ == "__main__":
    with sqlite3.connect("notes.db") as conn:
        conn.execute("CREATE TABLE note(id INTEGER PRIMARY KEY, body TEXT)")
        conn.executemany("INSERT INTO note(body) VALUES (?)", zip(NOTES))
    check_django()
    check_sqlalchemy()
    check_peewee()
