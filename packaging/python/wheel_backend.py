"""Builds the wheel for pip (PEP 517): CMake lays out the files, and this zips them.

A ready-made backend would have to be downloaded first; this one lets pip work offline.
"""

from __future__ import annotations

import base64
import hashlib
import shutil
import subprocess
import sysconfig
import tempfile
import zipfile
from pathlib import Path

CHECKOUT = Path(__file__).resolve().parents[2]


def build_wheel(
    wheel_directory: str, config_settings: object = None, metadata_directory: object = None
) -> str:
    if not shutil.which("cmake"):
        raise SystemExit("Building sqlite-kmp needs CMake, a C compiler and SQLite's headers.")
    with tempfile.TemporaryDirectory() as scratch:
        build, contents = Path(scratch, "build"), Path(scratch, "contents")
        cmake("-S", CHECKOUT, "-B", build, "-DBUILD_TESTING=OFF", "-DCMAKE_BUILD_TYPE=Release")
        cmake("--build", build, "--config", "Release", "--target", "kmp")
        cmake("--install", build, "--component", "wheel", "--prefix", contents, "--strip")
        return zip_wheel(contents, Path(wheel_directory))


def build_sdist(sdist_directory: str, config_settings: object = None) -> str:
    raise SystemExit("sqlite-kmp has no source archive: build a wheel, or install from git.")


def cmake(*arguments: str | Path) -> None:
    subprocess.run(["cmake", *arguments], check=True)


def zip_wheel(contents: Path, destination: Path) -> str:
    # The module does not use Python's C interface, so one wheel serves every version.
    tag = "py3-none-" + sysconfig.get_platform().replace("-", "_").replace(".", "_")
    (dist_info,) = contents.glob("*.dist-info")
    (dist_info / "WHEEL").write_text(f"Wheel-Version: 1.0\nRoot-Is-Purelib: false\nTag: {tag}\n")
    wheel_name = f"{dist_info.stem}-{tag}.whl"
    record_name = f"{dist_info.name}/RECORD"
    record = ""
    with zipfile.ZipFile(destination / wheel_name, "w", zipfile.ZIP_DEFLATED) as wheel:
        for path in sorted(contents.glob("*/*")):
            name, data = path.relative_to(contents).as_posix(), path.read_bytes()
            digest = base64.urlsafe_b64encode(hashlib.sha256(data).digest()).decode().rstrip("=")
            record += f"{name},sha256={digest},{len(data)}\n"
            wheel.write(path, name)
        wheel.writestr(record_name, f"{record}{record_name},,\n")
    return wheel_name
