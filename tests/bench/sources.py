"""Fetches the texts and the peers, and builds the peers, keeping all of it in the cache."""

import hashlib
import os
import subprocess
import sys
import tempfile
from pathlib import Path

HERE = Path(__file__).resolve().parent
CACHE = Path(os.environ.get("KMP_CACHE") or HERE.parents[1] / ".cache").resolve()
COMPILER = os.environ.get("CC", "cc")
STRINGZILLA = "5.1.2"
SQLITE_REGEX = "0.2.4-alpha.1"


def output_of(*command: str | Path, folder: Path | None = None, advice: str = "") -> str:
    """Runs a command, and ends the benchmark if it fails."""
    try:
        return subprocess.check_output(command, cwd=folder, text=True).strip()
    except (OSError, subprocess.CalledProcessError) as error:
        sys.exit(f"{error}\n{advice}".strip())


def debian(package: str) -> Path:
    """A package's files. It is unpacked, not installed: slim images drop /usr/share/doc."""
    folder = CACHE / "debian" / package
    if not folder.exists():
        print(f"Fetching {package} from Debian", file=sys.stderr)
        folder.parent.mkdir(parents=True, exist_ok=True)
        with tempfile.TemporaryDirectory(dir=folder.parent) as name:
            staging = Path(name)
            output_of("apt-get", "-qq", "-oAPT::Sandbox::User=root", "download", package,
                      folder=staging, advice="The texts need Debian's apt; try `apt-get update`.")
            output_of("dpkg-deb", "-x", next(staging.glob("*.deb")), staging / "files")
            (staging / "files").rename(folder)
    return folder


def debian_descriptions() -> str:
    """The English descriptions of Debian's packages, which slim images do not fetch."""
    path = CACHE / "debian/descriptions.txt"
    if not path.exists():
        print("Fetching the descriptions of Debian's packages", file=sys.stderr)
        path.parent.mkdir(parents=True, exist_ok=True)
        with tempfile.TemporaryDirectory(dir=path.parent) as name:
            output_of("apt-get", "-qq", "-oAPT::Sandbox::User=root", f"-oDir::State::Lists={name}",
                      f"-oDir::Cache={name}", "-oAcquire::Languages=en", "update")
            largest = max(Path(name).glob("*Translation-en*"), key=lambda file: file.stat().st_size)
            staging = Path(name) / "text"
            staging.write_text(output_of("/usr/lib/apt/apt-helper", "cat-file", largest), "utf-8")
            staging.rename(path)
    return path.read_text("utf-8")


def npm(package: str) -> Path:
    return Path(output_of(HERE.parent / "support/fetch-npm", package))


def sqlite_regex() -> Path:
    return npm(f"sqlite-regex-linux-x64@{SQLITE_REGEX}") / "lib/regex0.so"


def peers() -> Path:
    """Builds peers.c, unless the cache has it for this source, compiler and processor."""
    source = HERE / "peers.c"
    include = npm(f"stringzilla@{STRINGZILLA}") / "include"
    compiler = [COMPILER, "-O3", "-march=native", "-DNDEBUG", "-fPIC", "-isystem", str(include)]
    native_macros = output_of(*compiler, "-dM", "-E", "-xc", os.devnull)
    key = hashlib.sha256(f"{compiler}{native_macros}{source.read_text()}".encode()).hexdigest()
    library = CACHE / f"peers-{key[:16]}.so"
    if not library.exists():
        print("Compiling the peers", file=sys.stderr)
        partial = library.with_suffix(f".{os.getpid()}")
        output_of(*compiler, "-shared", source, "-lhs", "-licui18n", "-licuuc", "-o", partial,
                  advice="The peers need x86-64, libhyperscan-dev, libicu-dev and libsqlite3-dev.")
        partial.rename(library)
    return library
