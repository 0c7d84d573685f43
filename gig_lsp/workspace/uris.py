"""Between the URIs that editors send and paths."""

import os
import re
import sys
from pathlib import Path
from urllib.parse import unquote, urlsplit

_DRIVE = re.compile(r"/?[A-Za-z]:[/\\]")


def to_path(uri: str) -> str | None:
    """None unless the URI names a file. A Windows path stays one on any system, and is matched by name."""
    if _DRIVE.match(uri):
        return os.path.abspath(uri if os.name == "nt" else "/" + uri.replace("\\", "/").lstrip("/"))
    try:
        parts = urlsplit(uri)
    except ValueError:
        return None
    if parts.scheme != "file":
        return None
    path = unquote(parts.path, errors=sys.getfilesystemencodeerrors())
    if parts.netloc not in ("", "localhost"):
        path = f"//{unquote(parts.netloc)}{path}"
    elif _DRIVE.match(path):
        path = path.lstrip("/") if os.name == "nt" else path.replace("\\", "/")
    return os.path.abspath(path)


def to_uri(path: str) -> str:
    return Path(os.path.abspath(path)).as_uri()


def file_name(uri: str) -> str:
    """The last part of any URI: `untitled:a%20b.arith` gives `a b.arith`."""
    return re.split(r"[:/\\]", unquote(re.split("[?#]", uri)[0]))[-1]
