// Users' languages for the tests, each as the files of a project.

import { execFileSync } from "node:child_process";
import { cpSync, mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import * as path from "node:path";
import { after } from "node:test";
import { SERVER, vsixIn } from "./vscode.mts";

const FIND_LARK = "import lark; print(lark.__path__[0], end='')";
export const INTERPRETER = path.join(path.dirname(SERVER), "python");
const LARK = execFileSync(INTERPRETER, ["-c", FIND_LARK], { encoding: "utf8" });
export const CORPUS = process.env.GIG_CORPUS;

export const PYTHON = {
  "gig.toml": `[[language]]
name = "snake"
grammar = ${JSON.stringify(path.join(LARK, "grammars", "python.lark"))}
files = ["*.pyish", "*.py"]
start = "file_input"
indent = { open = ["LPAR", "LSQB", "LBRACE"], close = ["RPAR", "RSQB", "RBRACE"] }
`,
};

export const WITHOUT_CORPUS = !CORPUS && "GIG_CORPUS is not set, so there is no real grammar";

export const HCL = {
  "gig.toml": `[[language]]
name = "hcl"
grammar = ${JSON.stringify(path.resolve(CORPUS ?? "", "hcl2", "grammar.lark"))}
files = ["*.hcl"]
`,
};

/** Blocks that end in a keyword, and names with hyphens. */
export const STEPS = {
  "gig.toml": '[[language]]\nname = "steps"\ngrammar = "steps.lark"\nfiles = ["*.steps"]\n',
  "steps.lark": String.raw`start: step*
step: "say" value ";" | "repeat" value "do" step* "end"
value: NAME | STRING | NAME "(" value ")"
NAME: /[a-z][a-z0-9-]*/
STRING: /"[^"\n]*"/
COMMENT: /--[^\n]*/
%ignore COMMENT
%ignore /\s+/
`,
};

export const EDITOR_TESTS = path.resolve(import.meta.dirname, "../../../tests/editors");
/** Its name, texts and patterns would all mean something in JSON, XML or a regular expression. */
export const AWKWARD = { folder: path.join(EDITOR_TESTS, "awkward"), name: 'Odd "]]<&> é' };

const scratch = mkdtempSync(path.join(tmpdir(), "gig-packages-"));
after(() => rmSync(scratch, { recursive: true }));

/** The `.vsix` of a project's language, made from a copy that is then deleted. `files` replaces `samples/*`. */
export function packaged(folder: string, name: string, files = "samples/*"): string {
  const work = mkdtempSync(path.join(scratch, "work-"));
  const [copy, config] = [path.join(work, "copy"), path.join(work, "copy", "gig.toml")];
  mkdirSync(copy); // or it would be read-only if the folder is
  cpSync(folder, copy, { recursive: true, filter: (file) => !/(gig\.toml|samples)$/.test(file) });
  writeFileSync(config, readFileSync(path.join(folder, "gig.toml"), "utf8").replace("samples/*", files));
  execFileSync(SERVER, ["package", name, "--output", work], { cwd: copy, stdio: "pipe" });
  rmSync(copy, { recursive: true });
  return vsixIn(work);
}
