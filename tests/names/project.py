"""A small project in a real server. `$0` marks the cursor."""

import shutil
from pathlib import Path

from lsp_client import Document

from gig_lsp.workspace.decoding import read_file
from gig_lsp.workspace.uris import to_path

EXAMPLE = Path(__file__).parents[2] / "examples" / "python"

SCRIPT = r"""
start: stmt*
?stmt: "let" NAME "=" expr ";" -> let | "fn" NAME "(" [NAME ("," NAME)*] ")" block -> function
  | "class" NAME "{" stmt* "}" -> class | "show" expr ";" -> show | block
block: "{" stmt* "}"
?expr: atom | expr "+" atom -> sum
?atom: NAME | INT | atom "(" [expr] ")" -> call | atom "." NAME -> field
NAME: /[^\W\d]\w*/
INT: /\d+/
%ignore /#[^\n]*/
%ignore /\s+/
"""
RULES = """
[language.names]
builtins = ["size"]
report = ["unknown-name", "duplicate-name"]
rules = '''
(start) @export
(let . "let" . (NAME) @variable @after)
(function "fn" . (NAME) @function @outside) @scope
(function "(" (NAME) @parameter)
(class (NAME) @class @outside) @scope.members
(block) @scope
(field "." . (NAME) @member)
'''
"""


class Project:
    def __init__(self, client):
        self.client = client

    def script(self, text, rules="", **others):
        """Opens `main.txt`. Keywords name the other files, which stay closed."""
        self.client.write("script.lark", SCRIPT)
        self.client.configure("script.lark", extra=rules)
        return self._open("txt", text, others)

    def python(self, text, **others):
        for name in ("gig.toml", "module.lark"):
            shutil.copy(EXAMPLE / name, self.client.root)
        return self._open("py", text, others)

    def _open(self, suffix, text, others):
        for name, content in others.items():
            self.client.write(f"{name.replace('__', '/')}.{suffix}", content)
        self.client.write(f"main.{suffix}", text.replace("$0", ""))
        return self.client.open(f"main.{suffix}", text)

    def _document(self, uri):
        return self.client.documents.get(uri) or Document(self.client, uri, read_file(to_path(uri)).text)

    def shown(self, locations):
        """Each as its line with the name in «», after its file's name unless that is `main`."""
        lines = []
        for each in locations:
            document, stem = self._document(each["uri"]), Path(each["uri"]).stem
            start, end = document.offset(each["range"]["start"]), document.offset(each["range"]["end"])
            text = f"{document.text[:start]}«{document.text[start:end]}»{document.text[end:]}"
            lines.append(
                f"{stem}| " * (stem != "main") + text.splitlines()[each["range"]["start"]["line"]].strip()
            )
        return lines

    def definition(self, document):
        return self.shown(document.at_cursor("textDocument/definition"))

    def references(self, document, declarations=True):
        context = {"includeDeclaration": declarations}
        return self.shown(document.at_cursor("textDocument/references", context=context))

    def symbols(self, query):
        return self.shown(
            each["location"] for each in self.client.request("workspace/symbol", {"query": query})
        )

    def renamed(self, document, new):
        """The texts that change, by their files' names."""
        texts = {}
        for uri, edits in document.at_cursor("textDocument/rename", newName=new)["changes"].items():
            file = self._document(uri)
            text = file.text
            for edit in sorted(edits, key=lambda edit: -file.offset(edit["range"]["start"])):
                start, end = file.offset(edit["range"]["start"]), file.offset(edit["range"]["end"])
                text = text[:start] + edit["newText"] + text[end:]
            texts[Path(uri).stem] = text
        return texts
