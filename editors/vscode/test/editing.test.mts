import assert from "node:assert/strict";
import { PYTHON, STEPS } from "./languages.mts";
import { eventually, inVsCode, shows } from "./vscode.mts";

inVsCode(
  "comments, quotes and words come from the grammar",
  {
    files: {
      ...STEPS,
      "a.steps": "say my-name;",
      "a.arith": "1",
      "a.gig": "start S",
      "a.lark": 'start: "a"',
    },
  },
  async (code) => {
    await code.openClaimed("a.steps");
    await code.status.getByLabel("steps: gig-lsp is running").waitFor();
    await code.press("Control+/");
    await code.holds("a.steps", "-- say my-name;");
    await code.press("Control+/", "End", "ArrowLeft", "ArrowLeft", "Control+D");
    await shows(code.place, /\(7 selected\)/);
    await code.press("End");
    await code.type(' say loud("hi');
    await code.holds("a.steps", 'say my-name; say loud("hi")');

    // In a comment nothing is closed.
    await code.type('"); -- sad :( or "so');
    await code.holds("a.steps", 'say my-name; say loud("hi"); -- sad :( or "so');

    // A change to the grammar reaches a file that is open.
    code.write("steps.lark", STEPS["steps.lark"].replace("/--", "/#"));
    await eventually(async () => {
      await code.press("Control+/");
      await shows(code.lines, /^# /, 1000);
    });

    for (const [name, commented] of [
      ["a.arith", "# 1"],
      ["a.gig", "# start S"],
      ["a.lark", '// start: "a"'],
    ] as const) {
      await code.openClaimed(name);
      await code.press("Control+/");
      await code.holds(name, commented);
    }

    // Nor in a regular expression.
    const regex = '\nA: /"[^"(]*"/\n';
    await code.press("End");
    await code.type(regex, 150);
    await code.holds("a.lark", `// start: "a"${regex}`);
  },
);

inVsCode(
  "indentation that comes late still reaches its line",
  { files: { ...STEPS, "a.steps": "" } },
  async (code) => {
    await code.openClaimed("a.steps");
    const typed = "repeat a do\nrepeat b do\nsay c;\n\nsay d;\nend\nend\nsay e;";
    code.signalServer("SIGSTOP");
    await code.type(typed);
    await code.holds("a.steps", typed);
    code.signalServer("SIGCONT");
    await code.holds(
      "a.steps",
      "repeat a do\n    repeat b do\n        say c;\n\n        say d;\n    end\nend\nsay e;",
    );
  },
);

// VS Code knows `.py`, so there the extension's default settings do not hold.
for (const name of ["a.pyish", "a.py"]) {
  const start = "ownership = owner = weight\n";
  inVsCode(
    `Enter accepts only a chosen item in ${name}`,
    { files: { ...PYTHON, [name]: start } },
    async (code) => {
      await code.openClaimed(name);
      await code.press("Control+End");
      await code.typeToShow("pass", code.suggestions, /^pass$/m);
      await code.press("Enter");
      await code.typeToShow("own", code.suggestions, /^owner\nownership$/);
      await code.press("Enter");
      await code.holds(name, `${start}pass\nown\n`);

      await code.typeToShow("owners", code.suggestions, /^ownership$/);
      await code.press("Tab", "Enter");
      await code.typeToShow("wei", code.suggestions, /^weight$/);
      await code.press("ArrowDown", "Enter");
      await code.holds(name, `${start}pass\nown\nownership\nweight`);
    },
  );
}

inVsCode(
  "nothing is offered in a comment or a string",
  { files: { ...PYTHON, "a.pyish": "owner = 1\n" } },
  async (code) => {
    await code.openClaimed("a.pyish");
    await code.press("Control+End");
    // Asking proves that there is nothing, where waiting for no list would prove little.
    const isQuiet = async () => {
      await code.press("Control+Space");
      await shows(code.page.locator(".suggest-widget.visible .message"), /No suggestions/);
      await code.press("Escape");
      await code.draws("line", /^$/);
      assert.equal(await code.drawn("box"), "");
    };
    await code.type("x = 1 ");
    await code.draws("line", /assign/);
    await code.type("# own");
    await isQuiet();
    await code.type('\nx = "own');
    await isQuiet();
    await code.press("Delete");
    await isQuiet();
  },
);
