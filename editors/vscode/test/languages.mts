// Users' languages for the tests, each as the files of a project.

import { execFileSync } from "node:child_process";
import * as path from "node:path";
import { SERVER } from "./vscode.mts";

const FIND_LARK = "import lark; print(lark.__path__[0], end='')";
const LARK = execFileSync(path.join(path.dirname(SERVER), "python"), ["-c", FIND_LARK], { encoding: "utf8" });
const CORPUS = process.env.GIG_CORPUS;

export const PYTHON = {
  "gig.toml": `[[language]]
name = "snake"
grammar = ${JSON.stringify(path.join(LARK, "grammars", "python.lark"))}
files = ["*.pyish", "*.py"]
start = "file_input"
indent = { open = ["LPAR", "LSQB", "LBRACE"], close = ["RPAR", "RSQB", "RBRACE"] }
`,
};

export const WITHOUT_HCL = !CORPUS && "GIG_CORPUS is not set, so there is no HCL grammar";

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
