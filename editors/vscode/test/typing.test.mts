import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { eventually, inVsCode, SERVER, shows } from "./vscode.mts";

const GRAMMAR = `start: stmt*
%import common (INT, WS)
%import common.CNAME -> NAME
%ignore WS
stmt: "let" NAME "=" INT ";"`;

inVsCode(
  "typing shows the structure, and a diagnostic comes and goes",
  { files: { "sum.arith": "", "a.english": "" } },
  async (code) => {
    await code.openClaimed("sum.arith");
    await code.type("1 +");
    await shows(code.hover, /right: ⟨[\s\S]*Path:/);
    await code.errors.first().waitFor();
    await code.type(" 27");
    await code.errors.waitFor({ state: "detached" });
    await shows(code.hover, /^[^⟨]*27[^⟨]*$/);

    // Before a closing bracket, it is about what was typed.
    await code.type(" * ()");
    await code.press("ArrowLeft");
    await code.type("35");
    await shows(code.hover, /"35" +◀/);
    await code.press("End");

    // Within a word, the structure is on the line and the list has the room.
    await code.openClaimed("a.english");
    await code.type("she gave me an app");
    await code.suggestions.filter({ hasText: /^apple$/ }).waitFor();
    await eventually(async () => assert.match(await code.lineEnds(), /"Document › /));
    await code.hover.waitFor({ state: "detached" });
    await code.press("Tab");
    await shows(code.lines, /^she gave me an apple/);

    await code.command("GIG: Toggle Structure While Typing");
    await shows(code.page.locator(".statusbar"), /Structure while typing is off/);
    await code.open("sum.arith");
    await code.type(" *");
    // The hint comes after the hover would have: the editor waits longer before it asks for hints.
    await shows(code.lines, /⟨factor⟩/);
    assert.equal(await code.hover.count(), 0);
    await code.command("Show or Focus Hover");
    await shows(code.hover, /Missing a factor after/);
  },
);

inVsCode(
  "from a Lark grammar to a language",
  {
    files: { "my.lark": GRAMMAR, "first.my": "" },
    prepare: (code) => execFileSync(SERVER, ["init", "my.lark", "--files", "*.my"], { cwd: code.folder }),
  },
  async (code) => {
    await code.openClaimed("first.my");
    await code.type("le");
    await shows(code.suggestions, /^let$/);
    await code.press("Tab");
    await shows(code.lines, /^let .* = .*;/);

    await code.press("Escape", "Control+A");
    await code.type("let a = 1");
    await shows(code.lines, /⟨;⟩/);
    await code.errors.first().waitFor();
    await code.quickFix(/;/);
    await shows(code.lines, /^let a = 1;$/);
    await code.errors.waitFor({ state: "detached" });

    await code.command("GIG: Show Parse Graph");
    await code.node("stmt").first().waitFor();
    await code.focus();
    await code.press("End");
    await code.type(" print a;");
    await code.errors.first().waitFor();

    await code.openClaimed("my.lark");
    await code.press("Control+End");
    await code.type(' | "print" NAME ";"');
    await code.open("first.my");
    await shows(code.problems, /^\s*0\s+0\s*$/);
    await eventually(async () => assert.equal(await code.node("stmt").count(), 2));
    await shows(code.lines, /^let a = 1; print a;$/);
  },
);
