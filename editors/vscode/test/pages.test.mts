// A page typed key by key, with default settings, comes out as it was meant.

import { readFileSync } from "node:fs";
import * as path from "node:path";
import { EDITOR_TESTS, HCL, PYTHON, WITHOUT_CORPUS } from "./languages.mts";
import { type Code, inVsCode, shows } from "./vscode.mts";

/** 240 words a minute. */
const KEY_MS = 50;
const UNIT = 4;
/** Only the typist knows that a block ends before any other line. */
const DEDENTS_ITSELF = /^([)\]}]|else\b|elif\b|except\b)/;

async function typePage(code: Code, name: string): Promise<void> {
  const page = readFileSync(path.join(import.meta.dirname, "samples", name), "utf8");
  await code.openClaimed(name);
  const lines = page.trimEnd().split("\n");
  let above = 0;
  // A typist looks where the cursor is before dedenting.
  const dedent = async (index: number, to: number) => {
    await shows(code.place, new RegExp(`^Ln ${index + 1}, Col ${above + 1}$`));
    await code.press(...Array((above - to) / UNIT).fill("Backspace"));
  };
  for (const [index, line] of lines.entries()) {
    const text = line.trimStart();
    const indentation = text ? line.length - text.length : above;
    if (indentation < above && !DEDENTS_ITSELF.test(text)) await dedent(index, indentation);
    await code.type(`${text}\n`, KEY_MS);
    above = indentation;
  }
  await dedent(lines.length, 0);
  await code.holds(name, page);
  await shows(code.problems, /^\s*0\s+0\s*$/);
}

inVsCode("a page of Python", { files: { ...PYTHON, "stock.pyish": "" } }, (code) =>
  typePage(code, "stock.pyish"),
);

inVsCode("a page of HCL", { files: { ...HCL, "site.hcl": "" }, skip: WITHOUT_CORPUS }, (code) =>
  typePage(code, "site.hcl"),
);

const CALLS = `\
x = f(a,
      g(b,
        c), # not this )
      d)
y = [i for i in (1,
                 2)
     if i]
z = f(1, *[
    g(2)])
`;

inVsCode("brackets that close after other text", { files: { ...PYTHON, "a.pyish": "" } }, async (code) => {
  await code.openClaimed("a.pyish");
  await code.type(CALLS.replace(/^ +/gm, ""), KEY_MS);
  await code.holds("a.pyish", CALLS);
});

const view = (name: string) => readFileSync(path.join(EDITOR_TESTS, "views", name), "utf8");

inVsCode(
  "a page whose lines move for their first word",
  { files: { "gig.toml": view("gig.toml"), "views.lark": view("views.lark"), "page.views": "" } },
  async (code) => {
    const page = view("page.views");
    await code.openClaimed("page.views");
    await code.type(page.replace(/^ +/gm, ""), KEY_MS);
    await code.holds("page.views", page);

    // A keyword from the list comes with what follows it.
    await code.type("view a() {\nif a then\nb = 1;\n", KEY_MS);
    await code.typeToShow("elsei", code.suggestions, /^elseif$/);
    await code.press("Tab");
    await shows(code.lines, /^ {4}elseif \w+ then$/m);
    await code.type("c");
    await shows(code.lines, /^ {4}elseif c then$/m);
  },
);
