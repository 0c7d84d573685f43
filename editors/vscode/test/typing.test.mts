import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { STEPS } from "./languages.mts";
import { eventually, inVsCode, SERVER, shows } from "./vscode.mts";

const GRAMMAR = `start: stmt*
%import common (INT, WS)
%import common.CNAME -> NAME
%ignore WS
stmt: "let" NAME "=" INT ";"`;

inVsCode(
  "under a .gig grammar the tree stays in view",
  { files: { "sum.arith": "", "a.english": "" } },
  async (code) => {
    await code.openClaimed("sum.arith");
    await code.type("1 +");
    await code.draws("box", /right: ⟨/);
    await code.draws("line", /^⟨term⟩$/);
    await code.errors.first().waitFor();

    // It outlasts keys that have no answer yet.
    code.signalServer("SIGSTOP");
    await code.type(" 27");
    await shows(code.lines, /^1 \+ 27$/);
    assert.match(await code.drawn("box"), /right: ⟨/);
    code.signalServer("SIGCONT");
    await code.draws("box", /^[^⟨]*27[^⟨]*$/);
    await code.errors.waitFor({ state: "detached" });

    // Before a closing bracket, it is about what was typed.
    await code.type(" * ()");
    await code.press("ArrowLeft");
    await code.type("35");
    await code.draws("box", /"35" +◀/);
    await code.press("End");

    await code.openClaimed("a.english");
    await code.typeToShow("she gave me an app", code.suggestions, /^apple$/m);
    await code.draws("box", /"an"/);
    await code.press("Tab");
    await shows(code.lines, /^she gave me an apple/);

    await code.command("GIG: Toggle Structure While Typing");
    await code.draws("box", /^$/);
    await code.open("sum.arith");
    await code.type(" *");
    await code.draws("line", /^⟨factor⟩$/);
    assert.equal(await code.drawn("box"), "");
    await code.errors.first().waitFor();
    await eventually(async () => {
      await code.command("Show or Focus Hover");
      await shows(code.hover, /Missing a factor after/, 10_000);
    });
  },
);

inVsCode(
  "the line being typed is calm, and has the structure at its end",
  {
    files: { ...STEPS, "a.steps": "say ? a;\nsay b;\n" },
    settings: { "gig.errorDelay": 3_600_000 }, // so that no slow key is a pause
  },
  async (code) => {
    const hasErrors = (count: number) => shows(code.problems, new RegExp(`^\\s*${count}\\s+0\\s*$`));
    await code.openClaimed("a.steps");
    await hasErrors(1);
    await code.press("Control+End");
    // The server sends its errors before it answers about the structure.
    await code.type("say c");
    await code.draws("line", /^⟨;⟩ +.*step/);
    assert.equal(await code.drawn("box"), "");
    await code.type("; repeat d ");
    await code.draws("line", /⟨do⟩/);
    await code.type("do say e");
    await code.draws("line", /⟨;⟩/);
    assert.equal(await code.errors.count(), 1);
    await shows(code.lines, /^say c; repeat d do say e$/m);
    await code.type("; end say f");

    await code.press("ArrowUp");
    await hasErrors(2);
    await shows(code.lines, /say f *⟨;⟩$/);
    await code.draws("line", /^$/);

    // The errors of a line that Enter leaves show once the next has begun.
    await code.press("Control+End");
    await code.type(";");
    await hasErrors(1);
    await code.type(" say g ? ; repeat h ");
    await code.draws("line", /⟨do⟩/);
    await code.type("do end\nsay ");
    await eventually(async () => {
      await code.type("i"); // it shows with the first key after the line's indentation is settled
      await shows(code.problems, /^\s*2\s+0\s*$/, 3000);
    });
  },
);

for (const [style, file, line, box] of [
  ["tree", "a.steps", /^⟨;⟩$/, /"say"/],
  ["line", "a.arith", /^⟨term⟩ +\w/, /^$/],
] as const) {
  inVsCode(
    `the structure can be a ${style} in any language`,
    { files: { ...STEPS, [file]: "" }, settings: { "gig.structureStyle": style } },
    async (code) => {
      await code.openClaimed(file);
      await code.type(file === "a.steps" ? "say a" : "1 +");
      await code.draws("line", line);
      await code.draws("box", box);
    },
  );
}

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
    await code.draws("line", /⟨;⟩/);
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
