"""Usage: test_migrations.py EXTENSION. Runs Django's and Alembic's own migrations on an index."""

import re
import sqlite3
import sys
import tempfile
import unittest
from contextlib import closing
from pathlib import Path

import django
import sqlalchemy
from alembic.migration import MigrationContext
from alembic.operations import Operations
from django import conf
from django.db import connections, migrations, models
from django.db.backends.signals import connection_created
from django.db.migrations.state import ProjectState

EXTENSION = str(Path(sys.argv[1]).resolve())
CREATE = "CREATE VIRTUAL TABLE notes_index USING kmp(notes, body)"


def load_kmp(db, *_):
    db.enable_load_extension(True)
    db.load_extension(EXTENSION)
    return db


def load_for_django(connection, **_):
    load_kmp(connection.connection)


class Migrations(unittest.TestCase):
    def setUp(self):
        scratch = tempfile.TemporaryDirectory()
        self.addCleanup(scratch.cleanup)
        self.path = str(Path(scratch.name, "notes.db"))

    def write_and_search(self, column="body", needs_repair=False):
        """An application writes a row, and looks for all that it has written."""
        with closing(load_kmp(sqlite3.connect(self.path, isolation_level=None))) as db:
            db.execute(f"INSERT INTO notes({column}) VALUES ('green tea')")
            search = "SELECT id FROM notes_index('tea') ORDER BY id"
            if needs_repair:
                with self.assertRaisesRegex(sqlite3.Error, "no longer follows") as caught:
                    db.execute(search)
                db.executescript(re.search("run: (.*)", str(caught.exception))[1])
            self.assertEqual(db.execute(search).fetchall(),
                             db.execute("SELECT id FROM notes ORDER BY id").fetchall())

    def test_django(self):
        conf.settings.configure(
            DATABASES={"default": {"ENGINE": "django.db.backends.sqlite3", "NAME": self.path}})
        django.setup()
        connection_created.connect(load_for_django)
        connection = connections["default"]
        self.addCleanup(connection.close)
        state = ProjectState()

        def migrate(*operations):
            nonlocal state
            migration = migrations.Migration("step", "app")
            migration.operations = list(operations)
            with connection.schema_editor(atomic=True) as editor:
                state = migration.apply(state, editor)

        fields = [("id", models.AutoField(primary_key=True)), ("body", models.TextField())]
        migrate(migrations.CreateModel("Note", fields, {"db_table": "notes"}),
                migrations.RunSQL([CREATE]))
        self.write_and_search()
        migrate(migrations.AddIndex("Note", models.Index(fields=["body"], name="by_body")))
        self.write_and_search()
        migrate(migrations.AlterField("Note", "body", models.TextField(null=True)))
        self.write_and_search(needs_repair=True)
        migrate(migrations.RunSQL(["DROP TABLE notes_index"]),
                migrations.AlterField("Note", "body", models.TextField()),
                migrations.RunSQL([CREATE]))
        self.write_and_search()
        migrate(migrations.RemoveIndex("Note", "by_body"),
                migrations.RenameField("Note", "body", "text"))
        self.write_and_search("text", needs_repair=True)
        migrate(migrations.DeleteModel("Note"), migrations.RunSQL(["DROP TABLE notes_index"]))
        self.assertEqual(connection.introspection.table_names(), [])

    def test_alembic(self):
        engine = sqlalchemy.create_engine(f"sqlite:///{self.path}")
        sqlalchemy.event.listen(engine, "connect", load_kmp)
        self.addCleanup(engine.dispose)

        def migrate(upgrade):
            with engine.begin() as db:
                upgrade(Operations(MigrationContext.configure(db)))

        def create(op):
            op.create_table("notes", sqlalchemy.Column("id", sqlalchemy.Integer, primary_key=True),
                            sqlalchemy.Column("body", sqlalchemy.Text))
            op.execute(CREATE)

        def rebuild(op):
            with op.batch_alter_table("notes", recreate="always") as batch:
                batch.alter_column("body", nullable=False)

        def rebuild_and_restore_triggers(op):
            triggers = op.get_bind().exec_driver_sql(
                "SELECT sql FROM sqlite_master WHERE type = 'trigger'").scalars().all()
            rebuild(op)
            op.execute("INSERT INTO notes(body) VALUES ('steam')")
            for trigger in triggers:
                op.execute(trigger)

        migrate(create)
        self.write_and_search()
        migrate(lambda op: op.add_column("notes", sqlalchemy.Column("more", sqlalchemy.Text)))
        self.write_and_search()
        migrate(rebuild)
        self.write_and_search(needs_repair=True)
        migrate(rebuild_and_restore_triggers)
        self.write_and_search()


if __name__ == "__main__":
    unittest.main(argv=sys.argv[:1])
