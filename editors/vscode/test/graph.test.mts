import assert from "node:assert/strict";
import { eventually, inVsCode, shows } from "./vscode.mts";

const files = {
  "sum.arith": "11 + 22",
  "zin.dutch": "dat ik Henk haar de nijlpaarden zag helpen voeren",
};

inVsCode("the graph follows keys, clicks, the slider, the file and the theme", { files }, async (code) => {
  const refusals: string[] = [];
  code.page.on("console", (message) => {
    if (/Content Security Policy.*nonce-/.test(message.text())) refusals.push(message.text());
  });
  await code.openClaimed("sum.arith");
  await code.graphButton.click();
  await code.node("22").waitFor();
  await shows(code.panel.locator("#caption"), /^"11"/);
  const policy = await code.panel.locator("meta[http-equiv]").getAttribute("content");
  assert.match(
    policy ?? "",
    /^default-src 'none'; script-src 'nonce-[^']+' 'wasm-unsafe-eval'; style-src 'nonce-[^']+'$/,
  );

  await code.focus();
  await code.press("End");
  await shows(code.panel.locator("#caption"), /^"22"/);
  await code.type(" *");
  await code.node("⟨F⟩").waitFor();
  await code.type(" 33");
  await code.node("33").waitFor();

  const undone = code.panel.locator("#undone:visible li");
  await code.type(" -");
  await code.node("-").waitFor();
  await code.press("Backspace");
  await shows(undone, /^"-" by .*$/);
  await code.type("+");
  await undone.waitFor({ state: "detached" });
  await code.press("Backspace", "Backspace");
  await code.node("⟨T⟩").waitFor({ state: "detached" });

  await code.node("22").click();
  await shows(code.page.locator(".statusbar"), /Col 8 \(2 selected\)/);
  await code.focus();
  await code.type("44");
  await shows(code.lines, /^11 \+ 44 \* 33$/);
  await code.node("44").waitFor();

  // A late redraw for the last key would put the slider back.
  await eventually(async () => {
    await code.panel.locator("#slider").fill("2");
    await code.node("⟨T⟩").waitFor({ timeout: 5000 });
  });
  await shows(code.panel.locator("#count"), /^2 \/ 5$/);
  assert.equal(await code.node("44").count(), 0);

  await code.openClaimed("zin.dutch");
  await code.node("voeren").waitFor();
  assert.ok((await code.panel.locator(".edge path[stroke-dasharray]").count()) >= 3);
  // The whole sentence shows, unless that would be too small to read.
  const overflow = () =>
    code.panel.locator("#canvas").evaluate((canvas) => canvas.scrollWidth - canvas.clientWidth);
  assert.ok((await overflow()) > 0);
  await code.command("View: Toggle Primary Side Bar Visibility");
  await eventually(async () => assert.equal(await overflow(), 0));

  const ink = () => code.node("voeren").locator("text").getAttribute("fill");
  const before = await ink();
  await code.command("Preferences: Toggle between Light/Dark Themes");
  await eventually(async () => assert.notEqual(await ink(), before));
  assert.deepEqual(refusals, []);
});

const ambiguous = {
  "gig.toml": '[[language]]\nname = "sum"\ngrammar = "sum.gig"\nfiles = ["*.sum"]\n',
  "sum.gig": `one: next E => *E > "1"
plus: ancestor E => *E > [left: *E, Plus > "+", right: E?]
start E
`,
  "a.sum": "1+1+1",
};

inVsCode("the graph steps through the readings", { files: ambiguous }, async (code) => {
  await code.openClaimed("a.sum");
  await code.graphButton.click();
  const reading = code.panel.locator("#reading:visible");
  await shows(reading, /^Reading 1 \/ 2$/);
  const first = await code.panel.locator("#canvas").innerHTML();
  await code.panel.locator("#next").click();
  await shows(reading, /^Reading 2 \/ 2$/);
  assert.notEqual(await code.panel.locator("#canvas").innerHTML(), first);

  await code.focus();
  await code.press("End");
  await code.type("+1");
  await shows(reading, /^Reading 1 \/ 5$/);
  await code.panel.locator("#previous").click();
  await shows(reading, /^Reading 5 \/ 5$/);
});

inVsCode("the graph draws the rule at the cursor", { files: ambiguous }, async (code) => {
  await code.openClaimed("sum.gig");
  await code.graphButton.click();
  await code.node("← E").waitFor();
  await code.focus();
  await code.press("ArrowDown");
  await code.node("⇓ E").waitFor();
  await shows(code.panel.locator("#caption"), /^plus: ancestor E/);
  assert.equal(await code.panel.locator("#slider:visible").count(), 0);
  await code.node("Plus").click();
  await shows(code.page.locator(".statusbar"), /Ln 2, Col 41 \(4 selected\)/);
});
