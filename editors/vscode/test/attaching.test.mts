import assert from "node:assert/strict";
import { existsSync } from "node:fs";
import * as path from "node:path";
import { eventually, inVsCode, SERVER, shows } from "./vscode.mts";

const claim = (glob: string) => `[[language]]\nname = "sums"\ngrammar = "arithmetic"\nfiles = ["${glob}"]\n`;

inVsCode(
  "files are attached as a gig.toml comes and changes",
  { files: { "a[1].ini": "1 +", "b.txt": "2 *" } },
  async (code) => {
    // A folder's watcher starts some time after its window, and gives no sign.
    const configure = (glob: string, hint: RegExp) =>
      eventually(async () => {
        code.write("gig.toml", claim(glob));
        await code.lines.getByText(hint).waitFor({ timeout: 10_000 });
      });
    await code.open("b.txt");
    await code.open("a[1].ini");
    await configure("*.ini", /⟨term⟩/);
    await shows(code.problems, /^\s*1\s+0\s*$/);
    await code.open("b.txt");
    await code.graphButton.waitFor({ state: "detached" });
    await shows(code.mode, /Plain Text/);

    await configure("*.txt", /⟨factor⟩/);
    await shows(code.status, /sums/);
    await code.press("End");
    await code.type(" 3");
    await shows(code.problems, /^\s*0\s+0\s*$/);
    await code.open("a[1].ini");
    await code.status.waitFor({ state: "hidden" });

    await code.command("File: New Untitled Text File");
    await code.editor.locator('.monaco-editor.focused[data-uri^="untitled:"]').waitFor();
    await code.type("1 *");
    await code.command("Change Language Mode");
    await code.pick("Arithmetic", "Arithmetic");
    await code.errors.first().waitFor();
  },
);

inVsCode(
  "a missing server is explained, found once it is there, and started again if it dies",
  { files: { "a.arith": "1 +" }, withoutServer: true },
  async (code) => {
    await code.open("a.arith");
    const notice = code.notice("gig-lsp was not found");
    await shows(notice, /pipx install \./);
    await code.status.getByLabel("GIG: gig-lsp is not running").waitFor();
    code.installServer("../.local/bin/gig-lsp");
    await notice.getByRole("button", { name: "Try Again" }).click();
    await code.errors.first().waitFor();
    await code.status.getByLabel("arithmetic: gig-lsp is running").waitFor();

    code.signalServer("SIGKILL");
    await code.focus();
    await code.press("End");
    await code.type(" 2 *");
    await code.press("Enter");
    await shows(code.lines, /^1 \+ 2 \* *⟨factor⟩$/m);

    await code.command("GIG: Restart Server");
    await code.focus();
    await code.type("3 -\n");
    await shows(code.lines, /^3 - *⟨term⟩$/m);
  },
);

inVsCode(
  "an untrusted folder is served, and its own server is used only once it is trusted",
  {
    files: {
      "a.sum": "1 +",
      "gig.toml": claim("*.sum"),
      ".vscode/settings.json": '{"gig.server.path": "tools/server"}',
    },
    untrusted: true,
    prepare: (code) => {
      for (const [file, sign] of [
        ["tools/server", "by-setting"],
        [".venv/bin/gig-lsp", "by-venv"],
      ] as const) {
        code.write(file, `#!/bin/sh\ntouch "${code.home}/${sign}"\nexec "${SERVER}"\n`, 0o755);
      }
    },
  },
  async (code) => {
    const ran = () => ["by-setting", "by-venv"].filter((sign) => existsSync(path.join(code.home, sign)));
    await shows(code.page.locator(".statusbar"), /Restricted Mode/);
    await code.openClaimed("a.sum");
    await code.errors.first().waitFor();
    await code.graphButton.click();
    await code.node("⟨T⟩").waitFor();
    assert.deepEqual(ran(), []);

    await code.command("Workspaces: Manage Workspace Trust");
    await code.page
      .locator(".workspace-trust-editor")
      .getByRole("button", { name: /^Trust\b(?! Parent)/ })
      .first()
      .click();
    await eventually(async () => assert.ok(ran().includes("by-setting")));
  },
);

const SUMS = ["a.arith", "b.arith", "c.arith", "d.arith"];

inVsCode(
  "every open file stays served as more are opened",
  { files: Object.fromEntries(SUMS.map((name) => [name, "1 +"])) },
  async (code) => {
    for (const [index, name] of SUMS.entries()) {
      await code.openClaimed(name);
      await shows(code.problems, new RegExp(`^\\s*${index + 1}\\s+0\\s*$`));
    }
  },
);
