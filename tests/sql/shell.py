"""Runs scripts in a real sqlite3 shell with kmp loaded."""

import argparse
import os
import re
import shlex
import subprocess
import tempfile
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
KERNELS = ("portable", "sse2", "avx2", "avx512", "neon")

# Each version of the shell wraps an error in its own way: a line number before it, and after it
# perhaps a result code, or the statement with a pointer to the fault.
ERROR = re.compile(
    r"^(?:Error:|Error|Parse error|Runtime error) near line \d+: (.*?)(?: \(\d+\))?$"
    r"(?:\n  .*\n +(?:\^--- error here|error here ---\^)$)?",
    re.MULTILINE,
)


def absolute(word: str) -> str:
    return os.path.abspath(word) if "/" in word and os.path.exists(word) else word


def argument_parser(description: str | None) -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        description=description, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    parser.add_argument("shell", help="such as sqlite3, or 'qemu-aarch64 arm/sqlite3'")
    parser.add_argument("extension", type=Path, help="the loadable file, such as build/kmp.so")
    return parser


class Shell:
    def __init__(self, command: str, extension: Path) -> None:
        self.command = [absolute(word) for word in shlex.split(command)]
        self.extension = extension.resolve()

    def run(self, script: str, kernel: str | None = None, database: str = ":memory:") -> str:
        """Returns the output with errors in their place, each as `Error: message`."""
        environment = dict(os.environ)
        if kernel is not None:
            environment["SQLITE_KMP_KERNEL"] = kernel
        # Scripts may write files, and the recipes read theirs from sql/.
        with tempfile.TemporaryDirectory() as scratch:
            Path(scratch, "sql").symlink_to(ROOT / "sql")
            Path(scratch, "sqliterc").touch()
            process = subprocess.run(
                [*self.command, "-batch", "-init", "sqliterc", database],
                input=f".load '{self.extension}'\n{script}\n".encode(),
                stdout=subprocess.PIPE,
                stderr=subprocess.STDOUT,
                cwd=scratch,
                env=environment,
            )
        output = process.stdout.decode(errors="backslashreplace").replace("\r\n", "\n")
        if process.returncode not in (0, 1):  # 1 only says that a statement failed
            output += f"the shell ended with status {process.returncode}\n"
        output = re.sub(r"(?m)^ +length \d+\n", "", output)  # only older shells echo .limit
        return ERROR.sub(r"Error: \1", output)

    def version(self) -> tuple[int, ...]:
        output = self.run("SELECT sqlite_version();").strip()
        if not re.fullmatch(r"[\d.]+", output):
            raise SystemExit(f"could not start the shell and load {self.extension}:\n{output}")
        return tuple(map(int, output.split(".")))

    def kernels(self) -> list[str]:
        """The kernels that this processor runs. The others must be refused by name."""
        query = "SELECT kmp_kernel();"
        required = ("portable", self.run(query).strip())
        usable = []
        for kernel in KERNELS:
            output = self.run(query, kernel).strip()
            if output == kernel:
                usable.append(kernel)
            elif kernel not in required and "SQLITE_KMP_KERNEL" in output and kernel in output:
                print(f"skipped: the {kernel} kernel, which this processor or build lacks")
            else:
                raise SystemExit(f"SQLITE_KMP_KERNEL={kernel} gave:\n{output}")
        return usable
