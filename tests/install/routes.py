"""Usage: routes.py ROUTE. Installs kmp as docs/install.md says, and checks what arrived."""

import json
import os
import re
import shutil
import sys
from pathlib import Path

from harness import (
    CHECKOUT, PAGES, ROOT, VERSION, add_index_check, check_index, check_module,
    check_notice, check_types, compile_appended, enter_node_project, expect, follow, global_names,
    in_scratch_folder, run, sqlite_sources,
)

APP_OUTPUT = "[Łódź]"
DEBIAN_PYTHON = Path("/usr/bin/python3")


def checkout() -> None:
    """Commits the working tree to a repository of its own, so that git URLs see today's edits."""
    shutil.rmtree(CHECKOUT, ignore_errors=True)
    for name in ("ext", "packaging", "tests"):
        shutil.copytree(ROOT / name, CHECKOUT / name)
    for name in ("CMakeLists.txt", "dev"):
        shutil.copy(ROOT / name, CHECKOUT)
    git = ("git", "-C", CHECKOUT, "-c", "user.name=test", "-c", "user.email=test@localhost")
    run(*git, "init", "--initial-branch=main")
    run(*git, "add", ".")
    run(*git, "commit", "--no-gpg-sign", "--no-verify", "--message=Snapshot")
    follow("Build")


def query(module: str, sql: str, status: int = 0) -> str:
    return run("sqlite3", ":memory:", f".load {module}", sql, status=status)


def write_app() -> None:
    follow("C and C++")
    add_index_check("app.c", "sqlite3_finalize(query);",
                    "if (sqlite3_exec(db, {}, 0, 0, 0)) {{ puts(sqlite3_errmsg(db)); return 1; }}")


def system() -> None:
    follow("System-wide")
    check_index("kmp")
    check_notice(Path("/usr/share/doc/sqlite-kmp/NOTICE"))


def deb() -> None:
    follow("Debian package")
    check_index("kmp")
    fields = run("dpkg-query", "--show", "--showformat=${Version} ${Depends}", "sqlite-kmp")
    assert re.fullmatch(rf"{VERSION} libc6 \(>= [\d.]+\)", fields), fields
    check_notice(Path("/usr/share/doc/sqlite-kmp/NOTICE"))
    write_app()
    run("cc", "app.c", "-lsqlite_kmp", "-lsqlite3", "-o", "app")
    expect(run("./app"), APP_OUTPUT)
    run("dpkg", "-r", "sqlite-kmp")
    assert "kmp.so" in query("kmp", "SELECT 1", status=1)


def tarball() -> None:
    follow("Tarball")
    check_index("kmp/lib/kmp")
    check_notice(Path("kmp/share/doc/sqlite-kmp/NOTICE"))
    check_module("kmp/lib/kmp.so")
    expect(global_names("kmp/lib/libsqlite_kmp.a"), {"sqlite3_kmp_init"})
    renamed = shutil.copy("kmp/lib/kmp.so", "./search-linux-x64.so")
    expect(query(renamed, "SELECT kmp_version(), kmp_count('aaaa', 'aa')"), f"{VERSION}|3")
    if os.uname().machine == "x86_64":
        versions = re.findall(r"GLIBC_2\.(\d+)", run("readelf", "--version-info", renamed))
        claim = f"glibc 2.{max(map(int, versions))} or later"
        assert claim in PAGES, f"the page should say: {claim}"


def find_package() -> None:
    write_app()
    follow("find_package")
    # Again as C++, asking for this very version, from a prefix that has moved.
    os.rename("kmp", "moved")
    os.rename("app.c", "app.cpp")
    project = Path("CMakeLists.txt")
    text = project.read_text().replace("app C", "app CXX").replace("app.c", "app.cpp")
    project.write_text(text.replace("(sqlite_kmp ", f"(sqlite_kmp {VERSION} EXACT "))
    run("cmake", "-S", ".", "-B", "cpp", f"-DCMAKE_PREFIX_PATH={Path('moved').resolve()}")
    run("cmake", "--build", "cpp")
    expect(run("cpp/app"), APP_OUTPUT)


def fetch_content() -> None:
    write_app()
    follow("FetchContent")
    # Not even a project that has tests of its own gets ours.
    run("cmake", "-DBUILD_TESTING=ON", "build")
    built = Path("build/_deps/sqlite_kmp-build")
    expect(global_names(built / "libsqlite_kmp.a"), {"sqlite3_kmp_init"})
    expect([name for name in ("tests", "packaging", "kmp.so") if (built / name).exists()], [])


def amalgamation() -> None:
    write_app()
    follow("Amalgamation")
    check_notice(Path("sqlite_kmp.c"))
    run("cc", "-DSQLITE_KMP_LOADABLE", "-shared", "-fPIC", "sqlite_kmp.c", "-o", "kmp.so")
    check_module("kmp.so")
    check_index("./kmp")
    print(run(sys.executable, ROOT / "tests/sql/run_sql.py", "sqlite3", "kmp.so"))

    sqlite = sqlite_sources()
    for name in ("sqlite3.h", "sqlite3ext.h"):
        shutil.copy(sqlite / name, name)
    run("cc", "-c", "sqlite_kmp.c")
    expect(global_names("sqlite_kmp.o"), {"sqlite3_kmp_init"})
    run("cc", "app.c", "sqlite_kmp.o", sqlite / "sqlite3.o", "-lm", "-o", "beside")
    expect(run("./beside"), APP_OUTPUT)

    compile_appended("cc", "app.c", "-o", "appended")
    expect(run("./appended"), APP_OUTPUT)


def without_index() -> None:
    """From a checkout that has no ext/index, and from the whole amalgamation."""
    run("git", "clone", CHECKOUT, "source")
    shutil.rmtree("source/ext/index")
    presets = json.loads((ROOT / "CMakePresets.json").read_text())["configurePresets"]
    strict = presets[0]["cacheVariables"]["CMAKE_C_FLAGS"]
    # Only the cases run on it, so the environment's build type spares the optimiser.
    os.environ.update(KMP=os.path.abspath("source"), CMAKE_BUILD_TYPE="Debug",
                      CFLAGS=f"{strict} -O0")
    follow("Without the index")
    print(run("ctest", "--test-dir", "small", "--verbose", "--no-tests=error"))
    assert "no such function" in query("small/kmp", "SELECT kmp_query('tea')", status=1)
    for module, error in (("kmp(t, a)", "no such module"), ("fts5(a, tokenize=kmp)", "tokenizer")):
        assert error in query("small/kmp", f"CREATE VIRTUAL TABLE i USING {module}", status=1)

    run("cmake", "-P", CHECKOUT / "packaging/amalgamate.cmake")
    run("cc", "-DSQLITE_KMP_OMIT_INDEX", "-c", "sqlite_kmp.c")
    for built in ("sqlite_kmp.o", "small/libsqlite_kmp.a"):
        ways_to_run_sql = re.findall(r"sqlite3_(?:prepare|exec|open|step)", run("nm", built))
        expect(ways_to_run_sql, [])


def follow_with_python(python: Path, heading: str) -> None:
    os.environ["PATH"] = f"{python.parent}:{os.environ['PATH']}"
    os.environ.update(PIP_NO_INDEX="1", PIP_NO_CACHE_DIR="1", PIP_DISABLE_PIP_VERSION_CHECK="1")
    follow("Python")
    add_index_check("search.py", "sqlite_kmp.load(conn)", "conn.executescript({})")
    follow(heading)


def wheel() -> None:
    follow_with_python(DEBIAN_PYTHON, "Wheel")
    follow("sqlite-utils")
    (packages,) = Path("venv/lib").glob("*/site-packages")
    check_notice(packages / f"sqlite_kmp-{VERSION}.dist-info/NOTICE")
    check_module(packages / "sqlite_kmp/kmp.so")
    run("mypy", "--strict", "--python-executable=venv/bin/python", "search.py")
    attempt = Path("search.py").read_text() + "conn.execute(\"SELECT load_extension('x')\")"
    assert "not authorized" in run("venv/bin/python", "-c", attempt, status=1)
    # `wheel unpack` checks every file against the RECORD; pip does not.
    (built,) = Path().glob("*.whl")
    run(DEBIAN_PYTHON, "-m", "wheel", "unpack", built)
    shutil.copy(built, CHECKOUT / "build")


def wheel_without_extensions() -> None:
    probe = "import sqlite3; print(hasattr(sqlite3.Connection, 'enable_load_extension'))"
    pythons = filter(None, (shutil.which("python3", path=path) for path in os.get_exec_path()))
    python = next((python for python in pythons if run(python, "-c", probe) == "False"), None)
    if not python:  # Debian has none to install, so this is no failure in CI either
        print("skipped: no python3 on PATH was built without extension loading")
        sys.exit(77)
    follow("Python")
    run(python, "-m", "venv", "venv")
    run("venv/bin/pip", "install", "--no-index", *CHECKOUT.glob("build/*.whl"))
    error = run("venv/bin/python", "search.py", status=1).splitlines()[-1]
    assert re.match("sqlite3.NotSupportedError: .*--enable-loadable-sqlite-ext", error), error


def pip_git() -> None:
    follow_with_python(DEBIAN_PYTHON, "From git")


def node() -> None:
    tools = enter_node_project()
    driver = tools / "better-sqlite3"
    if not (driver / "build/Release/better_sqlite3.node").exists():
        # Unoptimised, and with this Node's own headers. Debian's node-gyp needs Debian's Python.
        prefix = Path(run("node", "-p", "process.execPath")).parents[1]
        gyp = (f"npm_config_nodedir={prefix}", f"npm_config_python={DEBIAN_PYTHON}")
        run("env", "CFLAGS=-O0", "CXXFLAGS=-O0", *gyp, "npm", "run", "build-release", cwd=driver)

    follow("Node")
    add_index_check("search.mjs", "load(db);", "db.exec({});")
    run("node", "search.mjs")
    package = Path("node_modules/sqlite-kmp").resolve()
    expect(json.loads((package / "package.json").read_text())["version"], VERSION)
    check_notice(package / "NOTICE")
    expect(run("node", "-p", "require('sqlite-kmp').getLoadablePath()"), f"{package}/kmp.so")
    check_types(tools, "search.mjs")


if __name__ == "__main__":
    in_scratch_folder(globals()[sys.argv[1]])
