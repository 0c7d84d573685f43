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
    await code.typeToShow("1 +", code.hover, /right: ⟨[\s\S]*Path:/);
    await code.errors.first().waitFor();
    await code.typeToShow(" 27", code.hover, /^[^⟨]*27[^⟨]*$/);
    await code.errors.waitFor({ state: "detached" });

    // Before a closing bracket, it is about what was typed.
    await code.type(" * ()");
    await code.press("ArrowLeft");
    await code.typeToShow("35", code.hover, /"35" +◀/);
    await code.press("End");

    // Within a word, the structure is on the line and the list has the room.
    await code.openClaimed("a.english");
    await code.typeToShow("she gave me an app", code.suggestions, /^apple$/m);
    await eventually(async () => assert.match(await code.lineEnds(), /"Document › /));
    await code.hover.waitFor({ state: "detached" });
    await code.press("Tab");
    await shows(code.lines, /^she gave me an apple/);

    await code.command("GIG: Toggle Structure While Typing");
    await eventually(async () => assert.doesNotMatch(await code.lineEnds(), /Document/));
    await code.open("sum.arith");
    await code.type(" *");
    await shows(code.lines, /⟨factor⟩/);
    await code.errors.first().waitFor();
    // A tooltip takes longer to open than the hover would have.
    await code.graphButton.hover();
    await code.page.locator(".workbench-hover", { hasText: "Show Parse Graph" }).waitFor();
    assert.equal(await code.editor.locator(".monaco-hover:visible").count(), 0);
    await code.page.mouse.move(0, 0);
    await eventually(async () => {
      await code.command("Show or Focus Hover");
      await shows(code.hover, /Missing a factor after/, 10_000);
    });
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
    await code.typeToShow("le", code.suggestions, /^let$/);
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
