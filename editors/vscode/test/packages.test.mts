// The extension as released, with its server inside, and languages that `gig-lsp package` has made.

import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import * as path from "node:path";
import { AWKWARD, CORPUS, packaged, STEPS, WITHOUT_CORPUS } from "./languages.mts";
import { type Code, eventually, inVsCode, shows, vsixIn } from "./vscode.mts";

const SHAPES = "struct Point { double x; };\nstruct Line { Point start; };\nconst long N = 1";

async function inspect(code: Code, expected: RegExp): Promise<void> {
  await code.command("Developer: Inspect Editor Tokens and Scopes");
  await shows(code.page.locator(".token-inspect-widget"), expected);
  await code.press("Escape");
}

inVsCode(
  "a lone file of a real language, with no Python and no server on PATH",
  {
    released: true,
    extensions: () => [packaged(path.join(CORPUS ?? "", "ros_idl"), "ros_idl", "*.idl")],
    files: { "shapes.idl": SHAPES },
    skip: WITHOUT_CORPUS,
  },
  async (code) => {
    await code.openClaimed("shapes.idl");
    await shows(code.mode, /^\s*ros_idl\s*$/);
    await code.errors.first().waitFor();
    await shows(code.problems, /^\s*1\s+0\s*$/);
    await inspect(code, /semantic token type\s+keyword.*keyword\.control\.ros_idl/s);
    const colors = await code.colors();
    assert.notEqual(colors.get("struct"), colors.get("start"));

    await code.goTo(2, 16);
    await code.press("F12");
    await shows(code.place, /^Ln 1, Col 8$/);
    await code.press("Control+End", "Control+/");
    await code.holds("shapes.idl", SHAPES.replace("const", "// const"));
    await shows(code.problems, /^\s*0\s+0\s*$/);

    await code.command("File: New Untitled Text File");
    await code.editor.locator('.monaco-editor.focused[data-uri^="untitled:"]').waitFor();
    await code.type("module");
    await code.command("Change Language Mode");
    await code.pick("ros_idl", "ros_idl");
    await code.errors.first().waitFor();
  },
);

inVsCode(
  "a package colours its files and Markdown's fences with no server, and yields to a project's gig.toml",
  {
    extensions: () => [packaged(AWKWARD.folder, AWKWARD.name)],
    files: { Oddfile: "let a = 1;", "a.md": "```odd\nlet b = `open\n```\nafter\n", "a.odd": "1 + 2" },
    withoutServer: true,
  },
  async (code) => {
    await code.open("a.md");
    await code.goTo(2, 1);
    await inspect(code, /keyword\.control\.odd/);
    await code.goTo(4, 1);
    await inspect(code, /meta\.paragraph\.markdown/);
    await code.open("Oddfile");
    await shows(code.mode, /Odd "\]\]<&> é/);
    await inspect(code, /keyword\.control\.odd/);
    await code.press("Control+/");
    await code.holds("Oddfile", "-- let a = 1;");

    code.installServer("../bin/gig-lsp");
    await code.command("GIG: Restart Server");
    await code.openClaimed("a.odd");
    await code.errors.first().waitFor();
    code.write("gig.toml", '[[language]]\nname = "sums"\ngrammar = "arithmetic"\nfiles = ["*.odd"]\n');
    await shows(code.status, /sums/);
    await shows(code.problems, /^\s*0\s+0\s*$/);
    await code.press("Control+/");
    await code.holds("a.odd", "# 1 + 2");
  },
);

inVsCode(
  "the walkthrough opens the example, a grammar is given files, and the terminal has gig-lsp",
  {
    released: true,
    files: { "steps.lark": STEPS["steps.lark"], "broken.lark": "start: nothing\n", "a.todo": "say" },
  },
  async (code) => {
    await code.command("Welcome: Open Walkthrough...");
    await code.pick("GIG", "Get Started with GIG");
    await code.page.getByRole("button", { name: "Open the Example" }).click();
    await shows(code.lines, /^1 \+ 2 \* 3/m);
    await code.node("Product").waitFor();

    const useFor = async (grammar: string, patterns: string) => {
      await code.open(grammar);
      await code.command("GIG: Use This Grammar for Files…");
      await shows(code.page.locator(".quick-input-title"), new RegExp(grammar));
      await code.page.locator(".quick-input-widget input[type=text]").fill(patterns);
      await code.press("Enter");
    };
    await useFor("broken.lark", "*.todo");
    await code.notice("is used but not defined").waitFor();
    await useFor("steps.lark", ".todo, *.{a,b}");
    await code.notice(/Added `steps` to gig\.toml/).waitFor();
    await eventually(async () =>
      assert.match(readFileSync(path.join(code.folder, "gig.toml"), "utf8"), /\["\*\.todo", "\*\.\{a,b\}"\]/),
    );
    await code.openClaimed("a.todo");
    await shows(code.status, /steps/);
    await code.errors.first().waitFor();

    await code.command("Terminal: Create New Terminal");
    await code.page.locator(".terminal-wrapper .xterm-helper-textarea:focus").waitFor({ state: "attached" });
    await code.type("gig-lsp package steps --output out\n");
    await eventually(async () => vsixIn(path.join(code.folder, "out")));
  },
);

inVsCode(
  "a server in a trusted folder's .venv comes before the one inside",
  { released: true, files: { "a.arith": "1 +" }, prepare: (code) => code.installServer(".venv/bin/gig-lsp") },
  async (code) => {
    await code.openClaimed("a.arith");
    assert.match(readFileSync(path.join(code.home, "server.pid"), "utf8"), /^\d+/);
  },
);
