import assert from "node:assert/strict";
import { PYTHON } from "./languages.mts";
import { type Code, eventually, inVsCode, shows } from "./vscode.mts";

const SCRIPT = "def wash(cup):\n    # a cup\n    dry(cup)\n    return cup\n";

inVsCode(
  "colours, folds and highlighted words are not lost",
  {
    files: {
      "gig.toml": `${PYTHON["gig.toml"]}colors = { return = "macro" }`,
      "a.py": SCRIPT,
      "a.pyish": SCRIPT,
    },
  },
  async (code) => {
    await code.openClaimed("a.pyish");
    await eventually(async () => assert.ok(new Set((await code.colors()).values()).size > 2));
    const highlighted = code.editor.locator(".wordHighlight, .wordHighlightStrong, .wordHighlightText");
    await code.press("Control+End", "ArrowUp", "End", "ArrowLeft");
    await eventually(async () => assert.ok((await highlighted.count()) >= 3));
    await eventually(async () => {
      await code.press("Control+Home", "Control+Shift+[");
      await shows(code.lines, /^def wash\(cup\):\s*$/, 2000);
    });

    // The chosen colour shows that the server's tokens have come. The rest are still those of VS Code's Python.
    await code.openClaimed("a.py");
    await code.press("Control+End", "ArrowUp", "Home");
    await code.command("Developer: Inspect Editor Tokens and Scopes");
    const inspector = code.page.locator(".token-inspect-widget");
    await shows(inspector, /semantic token type\s+macro/);
    await code.press("Control+Home");
    await shows(inspector, /storage\.type\.function\.python/);
    assert.doesNotMatch(await inspector.innerText(), /semantic token type/);
  },
);

const SENTENCES = {
  "a.english": "the robin gave an apple to me",
  "a.dutch": "dat ik Henk haar de nijlpaarden zag helpen voeren",
};

async function everyWordIsColored(code: Code): Promise<void> {
  for (const name of Object.keys(SENTENCES)) {
    await code.openClaimed(name);
    await eventually(async () => {
      const plain = await code.lines.evaluate((lines) => {
        const probe = lines.appendChild(Object.assign(document.createElement("span"), { className: "mtk1" }));
        const { color } = getComputedStyle(probe);
        probe.remove();
        return color;
      });
      const colors = await code.colors();
      assert.ok(new Set(colors.values()).size > 2);
      assert.deepEqual(
        [...colors].filter(([, color]) => color === plain),
        [],
      );
    });
  }
}

inVsCode("no word class has the colour of plain text", { files: SENTENCES }, async (code) => {
  await everyWordIsColored(code);
  const workbench = code.page.locator(".monaco-workbench");
  for (const [theme, sign] of [
    ["Dark 2026", /2026-dark/],
    ["Dark Modern", /dark_modern/],
    ["Light Modern", /light_modern/],
  ] as const) {
    await code.command("Preferences: Color Theme");
    await code.pick(theme, theme);
    await eventually(async () => assert.match((await workbench.getAttribute("class")) ?? "", sign));
    await everyWordIsColored(code);
  }
});
