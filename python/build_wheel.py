"""Packs the Python package with libsymbsk.so as a wheel: build_wheel.py LIBRARY FOLDER.

A wheel is a zip file with three small lists, so the standard library is enough and packing needs nothing installed.
"""

import base64
import hashlib
import platform
import re
import sys
import zipfile
from pathlib import Path

HERE = Path(__file__).parent


def platform_tag(library: bytes) -> str:
    """The library needs glibc alone, from the newest version that it names."""
    minors = [int(minor) for minor in re.findall(rb"GLIBC_2\.(\d+)", library)]
    return f"manylinux_2_{max(minors)}_{platform.machine()}" if minors else f"linux_{platform.machine()}"


def record_line(name: str, content: bytes) -> str:
    digest = base64.urlsafe_b64encode(hashlib.sha256(content).digest()).rstrip(b"=").decode()
    return f"{name},sha256={digest},{len(content)}\n"


def main(library_path: str, folder: str) -> None:
    version = re.findall(r"<Version>(.*)</Version>", (HERE.parent / "Directory.Build.props").read_text())[0]
    library = Path(library_path).read_bytes()
    tag, info = f"py3-none-{platform_tag(library)}", f"symbsk-{version}.dist-info"
    files = {f"symbsk/{path.name}": path.read_bytes() for path in sorted((HERE / "symbsk").iterdir()) if path.is_file()}
    files["symbsk/libsymbsk.so"] = library
    files[f"{info}/LICENSE"] = (HERE.parent / "LICENSE").read_bytes()
    files[f"{info}/WHEEL"] = f"Wheel-Version: 1.0\nGenerator: symbsk\nRoot-Is-Purelib: false\nTag: {tag}\n".encode()
    files[f"{info}/METADATA"] = (
        f"Metadata-Version: 2.1\nName: symbsk\nVersion: {version}\nSummary: A certifying solver for quantified Boolean formulas\n"
        "License: MIT\nRequires-Python: >=3.9\nClassifier: Typing :: Typed\n"
    ).encode()
    files[f"{info}/RECORD"] = ("".join(record_line(*file) for file in files.items()) + f"{info}/RECORD,,\n").encode()

    target = Path(folder) / f"symbsk-{version}-{tag}.whl"
    draft = target.with_suffix(".draft")
    with zipfile.ZipFile(draft, "w") as wheel:
        for name, content in files.items():
            entry = zipfile.ZipInfo(name)
            entry.external_attr = 0o100644 << 16
            wheel.writestr(entry, content, zipfile.ZIP_DEFLATED)
    draft.replace(target)


if __name__ == "__main__":
    main(*sys.argv[1:])
