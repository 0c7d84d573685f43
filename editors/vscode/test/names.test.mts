// Go to definition and rename, in a user's language whose name rules are guessed.

import assert from "node:assert/strict";
import { readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import * as path from "node:path";
import { EDITOR_TESTS } from "./languages.mts";
import { eventually, inVsCode, shows } from "./vscode.mts";

const SHOP = path.join(EDITOR_TESTS, "shop");
const files = Object.fromEntries(
  readdirSync(SHOP).map((name) => [name, readFileSync(path.join(SHOP, name), "utf8")]),
);

inVsCode(
  "a rename crosses files once it is confirmed, and so does go to definition",
  { files },
  async (code) => {
    const saved = () =>
      ["orders.shop", "prices.shop"].map((name) => readFileSync(path.join(code.folder, name), "utf8"));
    const before = saved();
    await code.openClaimed("orders.shop");
    const askToRename = async () => {
      await code.focus();
      await code.goTo(1, 26);
      await code.press("F2");
      await code.page.locator(".rename-box input:focus").fill("gross");
      await code.press("Enter");
    };
    const western = path.join(code.folder, "western.shop");
    writeFileSync(western, `${before[0]}\u00e9`, "latin1");
    await askToRename();
    await shows(code.page.locator("body"), /western\.shop is not read in its own encoding/);
    rmSync(western);

    const rename = async (answer: string) => {
      await askToRename();
      const question = code.page.locator(".monaco-dialog-box");
      await shows(question, /Rename to gross \(3 places in 2 files\).*guessed/s);
      await question.getByRole("button", { name: answer, exact: true }).click();
    };
    await rename("Cancel");
    await rename("Choose Places");
    const preview = code.page.locator(".bulk-edit-panel");
    await shows(preview, /prices\.shop/);
    await preview.getByRole("button", { name: "Discard" }).click();
    await shows(code.lines, /taxed\(a\)/);
    assert.deepEqual(saved(), before);
    await rename("Rename");
    await eventually(async () =>
      assert.deepEqual(
        saved(),
        before.map((text) => text.replaceAll("taxed", "gross")),
      ),
    );

    await code.openClaimed("orders.shop");
    await code.goTo(1, 26);
    await code.press("F12");
    await shows(code.lines, /^fn gross/);
    await shows(code.place, /^Ln 1, Col 4$/);
  },
);
