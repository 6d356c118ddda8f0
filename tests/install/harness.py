"""What the installation tests share: running commands, and following the docs."""

import json
import os
import re
import subprocess
import sys
import tempfile
from collections.abc import Callable
from pathlib import Path

HERE = Path(__file__).resolve().parent
ROOT = HERE.parents[1]
PAGES = "#".join((ROOT / f"docs/{name}.md").read_text("utf-8")
                 for name in ("install", "drivers", "orms", "browser"))
NOTICE = (ROOT / "ext/unicode/NOTICE").read_text(encoding="utf-8")
USE_INDEX = (HERE / "use_index.sql").read_text(encoding="utf-8").splitlines()[1:]
CHECKOUT = Path(os.environ["KMP"])
VERSION = os.environ["KMP_VERSION"]

Word = str | Path


def run(*command: Word, status: int = 0, cwd: Word = ".") -> str:
    """Returns what the command printed, once it has ended with the given status."""
    print("$", *command, flush=True)
    process = subprocess.run(
        command, cwd=cwd, stdin=subprocess.DEVNULL, capture_output=True, encoding="utf-8"
    )
    if process.returncode != status:
        sys.exit(f"{process.stdout}{process.stderr}ended with status {process.returncode}")
    return (process.stderr if status else process.stdout).strip()


def expect(got: object, expected: object) -> None:
    assert got == expected, f"expected {expected!r}, got {got!r}"


def follow(heading: str) -> None:
    """Does what one section of the pages says, in the current folder.

    A fence that comes after "`name`:" is saved under that name. Any other sh fence is run, and its
    output must end with its `#> ` lines.
    """
    (section,) = re.findall(rf"^##+ {re.escape(heading)}\n(.*?)(?=^##|\Z)", PAGES, re.M | re.S)
    fences = re.findall(r"(?:`([\w./]+)`:\n\n)?^```(\w+)\n(.*?)^```", section, re.M | re.S)
    assert fences, f"the section {heading} has no example"
    for name, language, text in fences:
        if name:
            Path(name).write_text(text, encoding="utf-8")
        elif language == "sh":
            assert "sudo " not in text or "KMP_PRIVATE_SYSTEM" in os.environ, "use private-system"
            output = run("sh", "-ec", text.replace("sudo ", "")).splitlines()
            expected = re.findall(r"^#> (.*)", text, re.M)
            expect(output[len(output) - len(expected):], expected)


def check_index(module: Word, *shell: Word) -> None:
    run(*(shell or ["sqlite3"]), "-bail", ":memory:", f".load '{module}'",
        f".read '{HERE}/use_index.sql'")


def add_index_check(example: str, after: str, form: str) -> None:
    """Has a saved example go on to use the index, by `form` with the SQL as a string literal."""
    text = Path(example).read_text(encoding="utf-8")
    assert after in text, f"{example} lacks {after}"
    check = form.format(json.dumps(" ".join(USE_INDEX), ensure_ascii=False))
    Path(example).write_text(text.replace(after, f"{after}\n{check}"), encoding="utf-8")


def check_notice(path: Path) -> None:
    assert NOTICE in path.read_text(encoding="utf-8"), f"{path} lacks Unicode's notice"


def global_names(binary: Word, nm: str = "nm") -> set[str]:
    table = "--dynamic" if Path(binary).suffix == ".so" else "--extern-only"
    return set(run(nm, table, "--defined-only", "--just-symbols", binary).split())


def check_module(module: Word, libc: str = "libc.so.6") -> None:
    from_musl = {"_init", "_fini"}
    expect(global_names(module) - from_musl, {"sqlite3_extension_init", "sqlite3_kmp_init"})
    expect(re.findall(r"NEEDED.*\[(?!ld)(.*)\]", run("readelf", "-d", module)), [libc])


def sqlite_sources() -> Path:
    """A folder with SQLite's amalgamation and shell.c, and sqlite3.o compiled for this machine."""
    return Path(run(ROOT / "tests/support/build-host", "3.52.0"))


def compile_appended(compiler: str, *arguments: str) -> None:
    """Compiles sqlite3.c and the amalgamation in this folder as one translation unit."""
    sqlite = sqlite_sources()
    parts = (sqlite / "sqlite3.c", Path("sqlite_kmp.c"))
    Path("both.c").write_bytes(b"".join(part.read_bytes() for part in parts))
    # A macro that both define is only a warning, unless -Werror makes it more.
    run(compiler, "-Werror", "-DSQLITE_ENABLE_FTS5", f"-I{sqlite}", "both.c", *arguments, "-lm")


def enter_node_project() -> Path:
    """Moves into an empty, offline npm project. Returns the node_modules that has the tools."""
    tools = Path(run(HERE / "node-tools"))
    # The project finds them one folder up, where npm leaves them alone.
    Path("node_modules").symlink_to(tools)
    os.environ.update(npm_config_offline="true", npm_config_cache=str(Path("cache").resolve()))
    os.mkdir("project")
    os.chdir("project")
    Path("package.json").write_text("{}")
    return tools


def check_types(tools: Path, script: str) -> None:
    strictly = ("--strict", "--noEmit", "--allowJs", "--checkJs", "--skipLibCheck")
    run(tools / ".bin/tsc", *strictly, "--module", "node16", script)


def in_scratch_folder(test: Callable[[], None]) -> None:
    with tempfile.TemporaryDirectory(prefix="kmp-install-") as scratch:
        os.chdir(scratch)
        test()
