"""`gig-lsp package`: what it writes, and what it leaves alone. The editors' own tests install the results."""

import json
import os
import re
import shutil
import tomllib
import unicodedata
import zipfile
from pathlib import Path
from xml.etree import ElementTree

import pytest

from gig_lsp.packaging import identity, output, vscode

ROOT = Path(__file__).parents[2]
AWKWARD = ROOT / "tests" / "editors" / "awkward"
GRAMMAR = 'start: ("let" NAME ";")*\nNAME: /[a-z-]+/\nCOMMENT: /#.*/\n%ignore COMMENT\n%ignore /\\s+/\n'
CONFIG = '[[language]]\nname = "my"\ngrammar = "syntax/my.lark"\nfiles = ["*.my"]\n'
PACKAGE = ("package", "my", "--output", "out")


@pytest.fixture
def shell(shell):
    shell.write({"gig.toml": CONFIG, "syntax/my.lark": GRAMMAR})
    return shell


def unzipped(path):
    with zipfile.ZipFile(path) as archive:
        return {name.removeprefix("extension/"): archive.read(name).decode() for name in archive.namelist()}


def snapshot(folder):
    return {path: path.is_file() and path.read_bytes() for path in folder.rglob("*")}


def test_the_extension_names_the_language_and_depends_on_ours(shell):
    assert "no LICENSE file" in shell.run(*PACKAGE, env={"PATH": ""}).stderr
    files = unzipped(shell.folder / "out" / "my.vsix")
    manifest, ours = (
        json.loads(files["package.json"]),
        json.loads((ROOT / "editors/vscode/package.json").read_text()),
    )
    contributes = manifest["contributes"]
    assert [manifest[key] for key in ("name", "publisher", "version")] == ["my", "local", "0.1.0"]
    assert manifest["extensionDependencies"] == [f"{ours['publisher']}.{ours['name']}"]
    assert manifest["engines"] == ours["engines"]
    assert vscode.SETTINGS in ours["contributes"]["configurationDefaults"].values()
    assert all(identity.is_taken(language["id"]) for language in ours["contributes"]["languages"])
    assert "-" not in contributes["configurationDefaults"]["[my]"]["editor.wordSeparators"]
    assert contributes["languages"][0]["extensions"] == [".my"]
    assert json.loads(files["language-configuration.json"])["comments"] == {"lineComment": "#"}
    assert set(re.findall(r'"\./([^"]+)"', files["package.json"])) <= set(files)
    assert set(re.findall(r'"extension/([^"]+)"', files["extension.vsixmanifest"])) <= set(files)


@pytest.mark.parametrize(("name", "prefix"), [("gig.toml", ""), ("pyproject.toml", "tool.gig-lsp.")])
def test_every_setting_goes_along(shell, name, prefix):
    other = f'[[{prefix}language]]\ngrammar = "json"\nfiles = ["*.j"]\n'
    own = CONFIG.replace("[[", f"[[{prefix}") + (
        'lexer = "basic"\ncolors = { NAME = "type" }\nediting = { quotes = ["\'"] }\n'
        f"[{prefix}language.package]\n"
        'publisher = "acme"\nversion = "2.0.1"\ndescription = "A <b> & \\u0001"\n'
    )
    (shell.folder / "gig.toml").unlink()
    shell.write({name: other + own, "LICENSE.md": "Do as you like."})
    assert shell.run(*PACKAGE).stderr == ""

    files = unzipped(shell.folder / "out" / "my.vsix")
    [table] = tomllib.loads(files["language/gig.toml"])["language"]
    [stated] = tomllib.loads(own.replace(prefix, ""))["language"]
    assert table == stated | {"grammar": table["grammar"]}
    assert files[f"language/{table['grammar']}"] == GRAMMAR
    assert shell.read("out/my.nvim/language/gig.toml") == files["language/gig.toml"]
    assert files["LICENSE.txt"] == "Do as you like."
    listing = ElementTree.fromstring(files["extension.vsixmanifest"])
    assert listing.find("*/{*}Identity").attrib.items() >= {("Publisher", "acme"), ("Version", "2.0.1")}
    assert listing.findtext("*/{*}Description") == "A <b> & \\x01"


def test_an_awkward_language_works_from_its_package_alone(shell):
    shutil.copytree(AWKWARD, shell.folder, dirs_exist_ok=True)
    name = tomllib.loads(shell.read("gig.toml"))["language"][0]["name"]
    shell.run("package", unicodedata.normalize("NFD", name), "--output", "out")
    shutil.rmtree(shell.folder / "parts")

    [path] = (shell.folder / "out").glob("*.vsix")
    files = unzipped(path)
    [language] = json.loads(files["package.json"])["contributes"]["languages"]
    assert re.fullmatch(r"[a-z0-9-]+", language["id"])
    assert language["aliases"] == [name]
    assert ElementTree.fromstring(files["extension.vsixmanifest"]).findtext("*/{*}DisplayName") == name
    assert [language[key] for key in ("extensions", "filenames", "filenamePatterns")] == [
        [".odd", ".odder"],
        ["Oddfile"],
        ["**/odd/*.txt"],
    ]
    shell.write(files | {"language/a.odd": shell.read("a.odd")})
    assert shell.run("check", "language/a.odd").stdout == ""


def test_ids_are_distinct_and_leave_other_languages_alone():
    names = [
        "hcl2",
        "ros_idl",
        "My Lang",
        "sql",
        "arithmetic",
        "lsp",
        "gig-lsp",
        "C++",
        "C#",
        "日本",
        "../..",
        "-",
    ]
    ids = [identity.language_id(name) for name in names]
    assert ids[:5] == ["hcl2", "ros_idl", "my-lang", "gig-sql", "gig-arithmetic"]
    assert len(set(ids)) == len(ids)
    assert all(re.fullmatch(r"[a-z0-9][a-z0-9_-]*", each) and not identity.is_taken(each) for each in ids)
    assert [identity.file_stem(name) for name in ("My Lang", "../up")] == ["My Lang", "2f-up"]


def test_nothing_is_replaced_without_force_and_other_files_stay(shell):
    shell.run(*PACKAGE)
    assert "Replaced" not in shell.run(*PACKAGE).stdout
    shell.write({"out/my.nvim/README.md": "Mine.", "out/my.nvim/notes": "Mine too."})
    before = snapshot(shell.folder)
    assert f"replace out{os.sep}my.nvim{os.sep}README.md. Add --force" in shell.run(*PACKAGE, status=2).stderr
    assert snapshot(shell.folder) == before

    assert "Replaced out" in shell.run(*PACKAGE, "--force").stdout
    assert shell.read("out/my.nvim/README.md").startswith("# my")
    assert shell.read("out/my.nvim/notes") == "Mine too."


@pytest.mark.parametrize(
    ("files", "cause"),
    [
        ({"gig.toml": CONFIG.replace('"my"', '"mine"')}, "no language or grammar file `my`"),
        ({"gig.toml": CONFIG + "flies = []"}, "Unknown key `flies`"),
        ({"gig.toml": CONFIG.replace('"*.my"', "")}, "has no `files`"),
        ({"gig.toml": CONFIG + 'package = { version = "1.0" }'}, "must be three numbers"),
        ({"gig.toml": CONFIG + 'package = { publisher = "A & B" }'}, "only ASCII letters"),
        ({"syntax/my.lark": "start: nothing"}, "`nothing` is used but not defined"),
        ({"out": ""}, "out: error: Cannot write it"),
        ({"out/my.nvim/syntax": ""}, "It is not a folder"),
        ({"out/my.vsix/mine": ""}, "It is a folder"),
    ],
)
def test_a_failure_names_its_cause_and_writes_nothing(shell, files, cause):
    shell.write(files)
    before = snapshot(shell.folder)
    assert cause.lower() in shell.run(*PACKAGE, "--force", status=2).stderr.lower()
    assert snapshot(shell.folder) == before


@pytest.mark.parametrize("moves", range(4))
def test_an_interruption_at_any_point_puts_all_back(tmp_path, monkeypatch, moves):
    (tmp_path / "old").write_text("old")
    before, replace, left = snapshot(tmp_path), os.replace, iter(range(moves, -100, -1))

    def interrupted(source, target):
        if next(left) == 0:
            raise KeyboardInterrupt
        replace(source, target)

    monkeypatch.setattr(os, "replace", interrupted)
    with pytest.raises(KeyboardInterrupt):
        output.write_all(tmp_path, {tmp_path / name: b"new" for name in ("a/b/c", "old", "d")})
    assert snapshot(tmp_path) == before


def test_patterns_that_need_a_folder_are_pointed_out(shell):
    shell.write({"gig.toml": CONFIG.replace("*.my", "samples/*")})
    assert "Only files that match `**/samples/*`" in shell.run(*PACKAGE).stderr
