"""Usage: platforms.py PLATFORM. Builds kmp for it, and runs the project's tests there."""

import os
import re
import shlex
import subprocess
import sys
from pathlib import Path

from harness import (
    CHECKOUT, ROOT, Word, check_index, check_module, compile_appended, expect, follow,
    in_scratch_folder, run, sqlite_sources,
)

# The toolchain's prefix, qemu's name for the processor, and the kernel that kmp must choose.
LINUX_TARGETS = {
    "aarch64": ("aarch64-linux-gnu", "neon"),
    "arm": ("arm-linux-gnueabihf", "portable"),
    "s390x": ("s390x-linux-gnu", "portable"),
}
WINE = Path("/usr/lib/wine")


def build_oracle_test(folder: str, *settings: str) -> None:
    run("cmake", "-S", CHECKOUT, "-B", folder, "-DBUILD_TESTING=ON", *settings)
    run("cmake", "--build", folder, "--target", "compare_module")


def cross_build(target: str, system: str) -> Path:
    """Builds kmp, the oracle test and an app for the target. Returns a sqlite3 shell for it."""
    sqlite, compiler = sqlite_sources(), f"{target}-gcc"
    os.environ.update(TARGET=target, SYSTEM=system, SQLITE=str(sqlite))
    follow("Other platforms")

    # What this compiler sees of the amalgamation is what it sees of the sources: no kernel is lost.
    run("cmake", "-P", CHECKOUT / "packaging/amalgamate.cmake")
    preprocess = (compiler, "-E", "-P", "-DNDEBUG", f"-I{sqlite}")
    sources = run(*preprocess, CHECKOUT / "ext/sqlite_kmp.c").split()
    assert run(*preprocess, "sqlite_kmp.c").split() == sources, "the amalgamation differs"
    compile_appended(compiler, "-fsyntax-only")

    shell = sqlite / f"{target}-fts5" / "sqlite3.exe"
    if not shell.exists():
        shell.parent.mkdir(exist_ok=True)
        run(compiler, "-w", "-DSQLITE_ENABLE_FTS5", "-c", sqlite / "sqlite3.c", cwd=shell.parent)
        link = "-municode" if system == "Windows" else "-lm"
        run(compiler, "-w", sqlite / "shell.c", "sqlite3.o", link, "-o", shell, cwd=shell.parent)
    follow("C and C++")
    run(compiler, f"-I{sqlite}", "app.c", "sqlite_kmp.c", shell.parent / "sqlite3.o", "-lm",
        *["-Wa,-muse-unaligned-vector-move"] * (system == "Windows"), "-o", "app.exe")
    build_oracle_test("cross", f"-DSQLite3_LIBRARY:STRING={shell.parent}/sqlite3.o;-lm")
    return shell


def run_tests(emulator: list[str], shell: Word, module: Word, kernel: str) -> None:
    command = [*emulator, str(shell)]
    expect(run(*command, ":memory:", f".load '{module}'", "SELECT kmp_kernel()"), kernel)
    check_index(module, *command)
    # The second shows that an index written on another platform holds the same tokens.
    for script in ("sql/run_sql.py", "releases/check.py"):
        print(run(sys.executable, ROOT / "tests" / script, shlex.join(command), module))
    if Path("app.exe").exists():  # kmp linked in
        expect(run(*emulator, "./app.exe"), "[Łódź]")
    os.environ["KMP_MODULE"] = str(module)
    (oracle_test,) = Path().glob("*/tests/matcher/compare_module*")
    print(run(*emulator, oracle_test, "--rounds", "1000", "seeded"))


def linux(processor: str) -> None:
    target, kernel = LINUX_TARGETS[processor]
    shell = cross_build(target, "Linux")
    check_module("cross/kmp.so")
    run_tests([f"qemu-{processor}", "-L", f"/usr/{target}"], shell, "cross/kmp.so", kernel)


def x86_64() -> None:
    """The ordinary build, on a processor from before AVX."""
    build_oracle_test("native")
    emulator = ["qemu-x86_64", "-cpu", "core2duo"]
    run_tests(emulator, "/usr/bin/sqlite3", CHECKOUT / "build/kmp.so", "sse2")


def native_kernel() -> str:
    return run("sqlite3", ":memory:", f".load '{CHECKOUT}/build/kmp'", "SELECT kmp_kernel()")


def musl() -> None:
    shell = cross_build("x86_64-linux-musl", "Linux")
    check_module("cross/kmp.so", libc="libc.so")
    # musl gives a thread 128 KiB of stack, where glibc gives it megabytes.
    run_tests(["prlimit", f"--stack={128 * 1024}"], shell, "cross/kmp.so", native_kernel())


def windows() -> None:
    target = "x86_64-w64-mingw32"
    shell = cross_build(target, "Windows")
    headers = run(f"{target}-objdump", "-p", "cross/kmp.dll")
    expect(set(re.findall(r"DLL Name: (.*)", headers)), {"KERNEL32.dll", "msvcrt.dll"})
    exports = set(re.findall(r"^\t\[ *\d+\] (\w+)$", headers, re.M))
    expect(exports, {"sqlite3_extension_init", "sqlite3_kmp_init"})

    # Without the overrides, a new prefix tries to download Mono and Gecko, and adds menu entries.
    os.environ.update(
        WINEPREFIX=str(Path("wine").resolve()),
        WINEDEBUG="-all",
        WINEDLLOVERRIDES="mscoree,mshtml,winemenubuilder.exe=",
    )
    os.mkdir("wine")
    # Wine's services start once, here, or each run would wait for them to let go of its output.
    subprocess.run([WINE / "wineserver64", "--persistent=120"], check=True)
    try:
        subprocess.run([WINE / "wine64", "wineboot", "--init"], check=True)
        run_tests([str(WINE / "wine64")], shell, "cross/kmp.dll", native_kernel())
    finally:
        run(WINE / "wineserver64", "--kill")
        run(WINE / "wineserver64", "--wait")


if __name__ == "__main__":
    name = sys.argv[1]
    in_scratch_folder(lambda: linux(name) if name in LINUX_TARGETS else globals()[name]())
