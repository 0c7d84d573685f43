"""For `init --import` alone: gets a computed grammar by running the project's code, in its own Python."""

import json
import os
import re
import shutil
import subprocess
import sys
import tempfile
from contextlib import suppress
from typing import Final, NamedTuple

from gig_lsp.grammar.lark.options import LarkOptions
from gig_lsp.workspace.language import Recipe
from gig_lsp.workspace.lark_calls import indent_of, lexer_for
from gig_lsp.workspace.packages import environments

# It writes to a file, since the project's code may print.
_SCRIPT: Final = """
import functools, importlib, json, os, re, sys
module, name, output = sys.argv[1:]
sys.path[:0] = [os.getcwd(), os.path.abspath("src")]
found = functools.reduce(getattr, name.split("."), importlib.import_module(module))
if callable(found):
    found = found()
if not hasattr(found, "source_grammar"):
    held = [getattr(found, key, None) for key in (*getattr(found, "__dict__", ()), *vars(type(found)))]
    found = next((each for each in held if hasattr(each, "source_grammar")), found)
if isinstance(found, str):
    facts = {"text": found}
elif isinstance(getattr(found, "source_grammar", None), str):
    options = found.options
    facts = {key: getattr(options, key) for key in ("start", "parser", "regex")}
    facts.update(text=found.source_grammar, lexer=str(options.lexer))
    facts["flags"] = "".join(each for each in "aimsx" if options.g_regex_flags & getattr(re, each.upper()))
    folders = [os.path.dirname(os.path.abspath(found.source_path))] * os.path.isfile(found.source_path)
    facts["paths"] = [os.path.abspath(each) for each in options.import_paths if not callable(each)] + folders
    keys = [key for key in dir(options.postlex) if key.endswith(("_type", "_types", "tab_len"))]
    facts["indenter"] = {key: getattr(options.postlex, key) for key in keys}
else:
    sys.exit(f"{name} is neither a string nor a Lark object that has its grammar's text.")
with open(output, "w") as file:
    json.dump(facts, file, default=list)
"""


class ImportFailed(Exception):
    """Its text says why, to the user."""


class Imported(NamedTuple):
    text: str
    recipe: Recipe | None
    """With no `grammar`. None if only a string was named."""


def imported(reference: str, folder: str) -> Imported:
    """`reference` is `MODULE:NAME`."""
    module, _, name = reference.partition(":")
    if not module or not name:
        raise ImportFailed("Write it as MODULE:NAME, such as `mylang.parser:parser`.")
    python = _python(folder)
    with tempfile.TemporaryDirectory() as scratch:
        output = os.path.join(scratch, "grammar.json")
        command = [python, "-c", _SCRIPT, module, name, output]
        try:
            done = subprocess.run(
                command, cwd=folder, capture_output=True, stdin=subprocess.DEVNULL, check=False
            )
        except OSError as error:
            raise ImportFailed(f"Cannot run {python}: {error.strerror}.") from error
        if done.returncode or not os.path.exists(output):
            said = done.stderr.decode(errors="replace").strip().splitlines() or ["It ended too soon."]
            raised = [line for line in said if re.match(r"[\w.]+: ", line)]
            raise ImportFailed(f"Importing it with {python} failed: {(raised or said)[-1]}")
        with open(output, encoding="ascii") as file:
            facts = json.load(file)
    if "parser" not in facts:
        return Imported(facts["text"], None)
    indent = indent_of(facts["indenter"]) if "INDENT_type" in facts["indenter"] else None
    start = None if facts["start"][0] == "start" else facts["start"][0]
    options = LarkOptions(facts["flags"], tuple(facts["paths"]), bool(facts["regex"]))
    lexer = lexer_for(facts["parser"], facts["lexer"], indent is not None)
    return Imported(facts["text"], Recipe("", start, lexer, indent, options=options))


def _python(folder: str) -> str:
    """The first that has Lark: that of the project's environment, the one on `PATH`, or the server's own."""
    paths = ("bin/python", "Scripts/python.exe")
    own = [os.path.join(each, path) for each in environments(folder) for path in paths]
    ours = [] if getattr(sys, "frozen", False) else [sys.executable]
    found = [
        each
        for each in (*own, shutil.which("python3"), shutil.which("python"), *ours)
        if each and os.path.isfile(each)
    ]
    if not found:
        raise ImportFailed("No Python was found: no virtual environment here, and no `python3` on PATH.")
    return next(filter(_has_lark, found), found[0])


def _has_lark(python: str) -> bool:
    with suppress(OSError):
        return not subprocess.run([python, "-c", "import lark"], capture_output=True, check=False).returncode
    return False
