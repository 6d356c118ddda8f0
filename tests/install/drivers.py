"""Usage: drivers.py LANGUAGE. Lints and uses the lines that docs/drivers.md gives for it.

Each program in drivers/ opens three connections to `:memory:` through those lines, by a pool if the
driver has one. On each it runs the statements that it is given, and prints a line for each error.
"""

import os
import shutil
import sys
from pathlib import Path

from harness import CHECKOUT, HERE, USE_INDEX, Word, expect, follow, in_scratch_folder, run

JARS = ("sqlite-jdbc", "HikariCP", "slf4j-api", "slf4j-nop")
DEBIAN_CRATES = """
[source.crates-io]
replace-with = "debian"
[source.debian]
directory = "/usr/share/cargo/registry"
"""


def check(*program: Word) -> None:
    """A connection that served twice would fail too, since its tables would exist."""
    errors = run(*program, *USE_INDEX, "SELECT load_extension('./absent')").splitlines()
    assert len(errors) == 3 and all("not authorized" in error for error in errors), errors


def go() -> None:
    os.environ.update(GO111MODULE="off", GOPATH="/usr/share/gocode", CGO_CFLAGS="-O0",
                      GOCACHE=str(Path("cache").resolve()))

    def check_section(heading: str, driver: str) -> None:
        follow(heading)
        expect(run("gofmt", "-d", "kmp.go", "main.go"), "")
        run("go", "vet", "-tags", "sqlite_fts5")
        check("./app", driver)

    check_section("Go", "sqlite3_kmp")
    os.remove("kmp.so")
    check_section("Go, linked in", "sqlite3")


def rust() -> None:
    # Clippy lints as it builds, which saves compiling the dependencies twice.
    os.environ.update(CARGO_HOME=str(Path("cargo").resolve()),
                      RUSTC_WORKSPACE_WRAPPER="clippy-driver", RUSTFLAGS="--deny warnings")
    os.mkdir("cargo")
    Path("cargo/config.toml").write_text(DEBIAN_CRATES)

    def check_build() -> None:
        run("cargo", "fmt", "--check")
        check("target/debug/app")

    follow("Rust")
    run("cargo", "build", "--no-default-features")
    check_build()
    os.remove("kmp.so")
    follow("Rust, linked in")
    check_build()


def java() -> None:
    follow("Java")
    os.environ["CLASSPATH"] = ":".join([".", *(f"/usr/share/java/{jar}.jar" for jar in JARS)])
    sources = ("KmpDataSource.java", "Main.java")
    style = "{BasedOnStyle: Google, IndentWidth: 4, ColumnLimit: 100}"
    run("clang-format", "--dry-run", "--Werror", f"--style={style}", *sources)
    # Debian's jars name optional others, whose absence the check `path` would report.
    run("javac", "-Xlint:all,-path", "-Werror", *sources)
    check("java", "Main")


def ruby() -> None:
    follow("Ruby")
    run("rubocop", "--cache=false", "--except=Style/FrozenStringLiteralComment")
    for way in ("plain", "sequel", "active_record"):
        check("ruby", "main.rb", way)


def php() -> None:
    follow("PHP")
    run("phpcs", "--standard=PSR12", "KmpDatabase.php", "main.php")
    check("php", "-d", f"sqlite3.extension_dir={Path.cwd()}", "main.php")


def main() -> None:
    # Debian's tools, whatever else is installed. The JVM decodes its arguments by the locale.
    os.environ.update(PATH=f"/usr/bin:{os.environ['PATH']}", LC_ALL="C.UTF-8")
    shutil.copytree(HERE / "drivers", ".", dirs_exist_ok=True)
    shutil.copy(CHECKOUT / "build/kmp.so", ".")
    globals()[sys.argv[1]]()


if __name__ == "__main__":
    in_scratch_folder(main)
