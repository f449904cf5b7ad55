"""Packs the Python package with libsymbsk.so as a wheel: build_wheel.py LIBRARY FOLDER.

A wheel is a zip file with three small lists, so the standard library is enough and packing needs nothing installed. This is also the
build backend that pyproject.toml names, for `pip install` of a clone.
"""

import base64
import hashlib
import platform
import re
import shutil
import subprocess
import sys
import zipfile
from pathlib import Path

HERE = Path(__file__).resolve().parent
ROOT = HERE.parent
NOTICES = ["LICENSE", "THIRD-PARTY-NOTICES.txt", "DOTNET-NOTICES.txt"]


def platform_tag(library: bytes) -> str:
    """The library needs glibc alone, from the newest version that it names."""
    minors = [int(minor) for minor in re.findall(rb"GLIBC_2\.(\d+)", library)]
    return f"manylinux_2_{max(minors)}_{platform.machine()}" if minors else f"linux_{platform.machine()}"


def record_line(name: str, content: bytes) -> str:
    digest = base64.urlsafe_b64encode(hashlib.sha256(content).digest()).rstrip(b"=").decode()
    return f"{name},sha256={digest},{len(content)}\n"


def pack(library_path: Path, folder: Path) -> Path:
    """The notices lie beside the library, where the build has put them."""
    version = re.findall(r"<Version>(.*)</Version>", (ROOT / "Directory.Build.props").read_text())[0]
    library = library_path.read_bytes()
    tag, info = f"py3-none-{platform_tag(library)}", f"symbsk-{version}.dist-info"
    files = {f"symbsk/{path.name}": path.read_bytes() for path in sorted((HERE / "symbsk").iterdir()) if path.is_file()}
    files["symbsk/libsymbsk.so"] = library
    for notice in NOTICES:
        files[f"{info}/{notice}"] = (library_path.parent / notice).read_bytes()
    files[f"{info}/WHEEL"] = f"Wheel-Version: 1.0\nGenerator: symbsk\nRoot-Is-Purelib: false\nTag: {tag}\n".encode()
    files[f"{info}/METADATA"] = (
        f"Metadata-Version: 2.1\nName: symbsk\nVersion: {version}\nSummary: A certifying solver for quantified Boolean formulas\n"
        "License: MIT AND MS-PL AND Apache-2.0\nRequires-Python: >=3.9\nClassifier: Typing :: Typed\n"
    ).encode()
    files[f"{info}/RECORD"] = ("".join(record_line(*file) for file in files.items()) + f"{info}/RECORD,,\n").encode()

    target = folder / f"symbsk-{version}-{tag}.whl"
    draft = target.with_suffix(".draft")
    with zipfile.ZipFile(draft, "w") as wheel:
        for name, content in files.items():
            entry = zipfile.ZipInfo(name)
            entry.external_attr = 0o100644 << 16
            wheel.writestr(entry, content, zipfile.ZIP_DEFLATED)
    draft.replace(target)
    return target


def build_wheel(wheel_directory: str, config_settings: object = None, metadata_directory: object = None) -> str:
    """What pip calls. It compiles the library first."""
    if sys.platform != "linux" or not shutil.which("dotnet") or not (shutil.which("clang") or shutil.which("gcc")):
        sys.exit(
            "Building symbsk from its source needs Linux, the .NET 10 SDK (https://dotnet.microsoft.com/download) and gcc or clang. "
            "A wheel that was built elsewhere needs none of the last two."
        )
    subprocess.run(["bash", str(ROOT / "build.sh"), "library"], check=True)
    return pack(ROOT / "artifacts" / "library" / "SymbSk.Native.so", Path(wheel_directory)).name


if __name__ == "__main__":
    pack(*map(Path, sys.argv[1:]))
