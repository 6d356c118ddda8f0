"""Fast literal substring search for SQLite."""

import sqlite3
import sys
from pathlib import Path

__all__ = ["load", "loadable_path"]


def loadable_path() -> str:
    """Return the absolute path of the loadable module."""
    suffix = {"darwin": "dylib", "win32": "dll"}.get(sys.platform, "so")
    return str(Path(__file__).resolve().with_name(f"kmp.{suffix}"))


def load(conn: sqlite3.Connection) -> None:
    """Add kmp's SQL functions to a connection, and leave extension loading switched off."""
    if not hasattr(conn, "enable_load_extension"):
        raise sqlite3.NotSupportedError(
            f"sqlite_kmp.load: the sqlite3 module of {sys.executable} cannot load extensions; "
            "use a Python whose module can, such as Debian's, or build one with "
            "--enable-loadable-sqlite-extensions (for pyenv, put that in PYTHON_CONFIGURE_OPTS)"
        )
    conn.enable_load_extension(True)
    try:
        conn.load_extension(loadable_path())
    finally:
        conn.enable_load_extension(False)
