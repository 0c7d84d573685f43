"""Lays out DOT source with Graphviz."""

import importlib
import os
import re
import shutil
import subprocess
from collections.abc import Iterator
from contextlib import contextmanager

MOST_NODES = 3000
"""Layout takes far more than linear time, and nobody can read a larger picture."""

_NODE = re.compile(r"^n\d+ \[", re.MULTILINE)


class SvgError(Exception):
    """The picture cannot be drawn. The message says why, and what to do."""


def svg_source(dot: str) -> str:
    nodes = len(_NODE.findall(dot))
    if nodes > MOST_NODES:
        raise SvgError(
            f"the graph has {nodes:,} nodes, and a picture takes at most {MOST_NODES:,}; "
            "draw a shorter text, or use --format dot"
        )
    try:
        pygraphviz = importlib.import_module("pygraphviz")
    except ImportError:
        return _by_program(dot)
    with _quiet_stderr():
        svg: bytes = pygraphviz.AGraph(string=dot).draw(format="svg", prog="dot")
    return svg.decode()


def _by_program(dot: str) -> str:
    program = shutil.which("dot")
    if program is None:
        raise SvgError(
            "SVG needs Graphviz: run `pip install pygraphviz`, or put Graphviz's `dot` on PATH; "
            "--format dot needs neither"
        )
    done = subprocess.run([program, "-Tsvg"], input=dot.encode(), capture_output=True, check=False)
    if done.returncode != 0:
        raise SvgError(f"Graphviz failed: {done.stderr.decode(errors='replace').strip()}")
    return done.stdout.decode()


@contextmanager
def _quiet_stderr() -> Iterator[None]:
    """The Fontconfig inside pygraphviz's wheel complains, from C, of a newer system's harmless settings."""
    saved = os.dup(2)
    try:
        with open(os.devnull, "wb") as nowhere:
            os.dup2(nowhere.fileno(), 2)
        yield
    finally:
        os.dup2(saved, 2)
        os.close(saved)
