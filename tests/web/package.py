"""Usage: package.py TEST. Installs the WebAssembly package as docs/browser.md says, and uses it."""

import gzip
import json
import os
import re
import shutil
import sys
from pathlib import Path

from harness import (
    ROOT, VERSION, add_index_check, check_notice, check_types, enter_node_project, expect, follow,
    in_scratch_folder, run,
)
from run_sql import CASES, read_checks, run_checks
from shell import Shell

OLDEST_HOST = "@sqlite.org/sqlite-wasm@3.50.4-build1"
NEEDS_SHELL = re.compile(r"\b(readfile|writefile|generate_series)\(|-- Needs the shell")
PACKAGE = Path("node_modules/sqlite-kmp-wasm")


def copy_scripts() -> None:
    """Node resolves a script's imports from where the script lies."""
    for script in (ROOT / "tests/web").glob("*.mjs"):
        shutil.copy(script, ".")


def install(host: str | None = None) -> Path:
    """Makes a project with the package, a host, and the scripts of this folder."""
    folder = host and run(ROOT / "tests/support/fetch-npm", host)
    tools = enter_node_project()
    folder = folder or tools / "@sqlite.org/sqlite-wasm"
    run("npm", "install", "--ignore-scripts", run("npm", "pack", "--ignore-scripts", folder))
    follow("The package")
    copy_scripts()
    return tools


def run_cases() -> None:
    shell = Shell("node ./shell.mjs", PACKAGE / "kmp.wasm")
    version, passed, failures = shell.version(), 0, []
    for path in sorted(CASES.glob("*.sql")):
        checks = []
        for check in read_checks(path):
            if check.applies(version, "UTF-8") and not NEEDS_SHELL.search(check.sql):
                checks.append(check)
            else:
                print(f"skipped: {path.name}:{check.line}")
        failed = run_checks(shell, ".mode insert answer\n", checks, None)
        failures += [f"{path}:{line}: {report}" for line, report in failed.items()]
        passed += len(checks) - len(failed)
    print(f"SQLite {version}: {passed} cases passed")
    assert passed and not failures, "\n".join(failures)


def use_in_node(tools: Path) -> None:
    follow("In Node")
    check_types(tools, "search.mjs")
    add_index_check("search.mjs", "oo1.DB();", "db.exec({});")
    run("node", "search.mjs")
    os.environ["KMP_RELEASES"] = str(ROOT / "tests/releases")
    print(run("node", "--test", "loader.test.mjs"))
    run_cases()


def check_directives() -> None:
    """packaging/wasm/printf.c would misread any other."""
    for path in (ROOT / "ext").rglob("*.[ch]"):
        for string in re.findall(r'"(?:[^"\\\n]|\\.)*"', path.read_text(encoding="utf-8")):
            if "#$%&" not in string:  # a list of signs, and no format
                assert not re.search(r"%(?!d|lld|(\.\*|\.\d+)?s)", string), f"{path}: {string}"


def node() -> None:
    check_directives()
    use_in_node(install())
    expect(json.loads((PACKAGE / "package.json").read_text())["version"], VERSION)
    check_notice(PACKAGE / "NOTICE")
    size = len(gzip.compress((PACKAGE / "kmp.wasm").read_bytes()))
    print(f"kmp.wasm has {size} bytes gzipped")
    assert size <= 175_000


def old_host() -> None:
    use_in_node(install(OLDEST_HOST))


def vite() -> None:
    install()
    follow("In a page")
    print(run("node", "--test", "vite.test.mjs"))


def playground() -> None:
    enter_node_project()
    copy_scripts()
    # The playground fetches its own copy of the host, into the usual cache.
    del os.environ["npm_config_offline"]
    os.environ.setdefault("KMP_CACHE", str(ROOT / ".cache"))
    print(run("node", "--test", "playground.test.mjs"))


if __name__ == "__main__":
    in_scratch_folder(globals()[sys.argv[1]])
