// Real VS Code with the packaged extension, in a new folder with a new profile, driven through a browser.

import assert from "node:assert/strict";
import { type ChildProcess, execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import {
  mkdirSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  realpathSync,
  rmSync,
  symlinkSync,
  writeFileSync,
} from "node:fs";
import { tmpdir } from "node:os";
import * as path from "node:path";
import { test } from "node:test";
import { setTimeout as pause } from "node:timers/promises";
import { type Browser, chromium, type FrameLocator, type Locator, type Page } from "playwright-core";

/** Far longer than anything takes, so that only a real fault runs out of it. */
const PATIENCE_MS = Number(process.env.GIG_TEST_PATIENCE_MS ?? 120_000);
const VSIX = path.resolve(import.meta.dirname, "../gig-lsp.vsix");
const FAILURES = path.resolve(import.meta.dirname, "../../../build/vscode");

function required(name: string): string {
  const value = process.env[name];
  if (!value) throw new Error(`${name} is not set: run the tests with \`make test-vscode\`.`);
  return value;
}

export const SERVER = required("GIG_TEST_SERVER");

/** The one `.vsix` in a folder. */
export function vsixIn(folder: string): string {
  const found = readdirSync(folder).filter((name) => name.endsWith(".vsix"));
  assert.equal(found.length, 1);
  return path.join(folder, ...found);
}

export interface Options {
  files?: Record<string, string>;
  settings?: Record<string, unknown>;
  untrusted?: boolean;
  withoutServer?: boolean;
  /** Install the extension that has the server inside, and have nothing on PATH but Node. */
  released?: boolean;
  /** More extensions to install. */
  extensions?: () => string[];
  /** The reason to skip the test. */
  skip?: string | false;
  /** Called before VS Code starts. */
  prepare?: (code: Code) => void;
}

/** Try until nothing is thrown. */
export async function eventually(check: () => Promise<unknown>, patience = PATIENCE_MS): Promise<void> {
  const deadline = Date.now() + patience;
  for (;;) {
    try {
      await check();
      return;
    } catch (error) {
      if (Date.now() > deadline) throw error;
      await pause(100);
    }
  }
}

export function shows(locator: Locator, expected: RegExp, patience = PATIENCE_MS): Promise<void> {
  return eventually(async () => {
    // VS Code draws spaces as no-break spaces, and pads hints with hair spaces and joiners.
    const text = (await locator.allInnerTexts()).join("\n");
    assert.match(text.replace(/[\u00a0\u200a]/g, " ").replaceAll("\u200c", ""), expected);
  }, patience);
}

export class Code {
  readonly home = realpathSync(mkdtempSync(path.join(tmpdir(), "gig-")));
  readonly folder = path.join(this.home, "my projé");
  page!: Page;
  log = "";
  private process: ChildProcess | undefined;
  private browser: Browser | undefined;

  write(name: string, text: string, mode = 0o644): void {
    const file = path.resolve(this.folder, name);
    mkdirSync(path.dirname(file), { recursive: true });
    writeFileSync(file, text, { mode });
  }

  installServer(name: string): void {
    this.write(name, `#!/bin/sh\necho $$ >"${this.home}/server.pid"\nexec "${SERVER}" "$@"\n`, 0o755);
  }

  signalServer(signal: NodeJS.Signals): void {
    process.kill(Number(readFileSync(path.join(this.home, "server.pid"), "utf8")), signal);
  }

  async start(options: Options): Promise<void> {
    mkdirSync(this.folder);
    mkdirSync(path.join(this.home, "bin"));
    symlinkSync(process.execPath, path.join(this.home, "bin", "node"));
    if (!options.withoutServer && !options.released) this.installServer("../bin/gig-lsp");
    for (const [name, text] of Object.entries(options.files ?? {})) this.write(name, text);
    const settings = {
      "chat.disableAIFeatures": true,
      "files.autoSave": "off",
      "security.workspace.trust.startupPrompt": "never",
      "workbench.editor.enablePreview": false,
      "workbench.secondarySideBar.defaultVisibility": "hidden",
      "workbench.startupEditor": "none",
      ...options.settings,
    };
    this.write("../data/User/settings.json", JSON.stringify(settings));
    options.prepare?.(this);

    const env = {
      HOME: this.home,
      PATH: options.released ? `${this.home}/bin` : `${this.home}/bin:/usr/bin:/bin`,
      LANG: "C.UTF-8",
      EXTENSIONS_GALLERY: "{}",
      VSCODE_CLI: "1", // or PATH would be taken from a login shell
    };
    const profile = [required("GIG_TEST_CODE_SERVER"), "--user-data-dir", path.join(this.home, "data")];
    const ours = options.released ? vsixIn(required("GIG_TEST_DIST")) : VSIX;
    for (const vsix of [ours, ...(options.extensions?.() ?? [])]) {
      execFileSync(process.execPath, [...profile, "--install-extension", vsix], { env, stdio: "pipe" });
    }
    const flags = [
      "--bind-addr",
      "127.0.0.1:0",
      "--auth",
      "none",
      "--disable-telemetry",
      "--disable-update-check",
      "--disable-proxy",
    ];
    if (!options.untrusted) flags.push("--disable-workspace-trust");
    this.process = spawn(process.execPath, [...profile, ...flags], {
      env,
      detached: true,
      stdio: ["ignore", "pipe", "pipe"],
    });
    for (const stream of [this.process.stdout, this.process.stderr]) {
      stream?.on("data", (chunk) => {
        this.log += chunk;
      });
    }
    let address: string | undefined;
    await eventually(async () => {
      address = /listening on (http:\/\/127\.0\.0\.1:\d+)/.exec(this.log)?.[1];
      if (!address) throw new Error(`VS Code did not start:\n${this.log}`);
    });

    this.browser = await chromium.launch({
      executablePath: required("GIG_TEST_CHROMIUM"),
      // No name resolves, so whatever passes here works offline.
      args: ["--disable-gpu", "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1"],
    });
    this.page = await this.browser.newPage({ viewport: { width: 1280, height: 720 } });
    this.page.setDefaultTimeout(PATIENCE_MS);
    await this.page.goto(`${address}/?folder=${encodeURIComponent(this.folder)}`);
    await this.page.locator(".explorer-folders-view").waitFor();
  }

  async stop(): Promise<void> {
    await this.browser?.close();
    if (this.process?.pid && this.process.exitCode === null) {
      const exited = once(this.process, "exit");
      process.kill(-this.process.pid, "SIGKILL"); // its own group, the extension host and the server included
      await exited;
    }
    rmSync(this.home, { recursive: true, force: true, maxRetries: 10 });
  }

  get editor(): Locator {
    return this.page.locator(".editor-group-container").first().locator(".editor-instance");
  }

  get lines(): Locator {
    return this.editor.locator(".view-lines");
  }

  get errors(): Locator {
    return this.editor.locator(".squiggly-error");
  }

  get hover(): Locator {
    return this.page.locator(".monaco-hover:visible");
  }

  get suggestions(): Locator {
    return this.page.locator(".suggest-widget.visible .monaco-list-row .label-name");
  }

  get panel(): FrameLocator {
    return this.page.frameLocator("iframe.webview").frameLocator("#active-frame");
  }

  /** The counts of errors and warnings. */
  get problems(): Locator {
    return this.page.locator('[id="status.problems"]');
  }

  node(label: string): Locator {
    return this.panel.locator(".node").filter({ has: this.panel.getByText(label, { exact: true }) });
  }

  get status(): Locator {
    return this.page.locator('[id="gig-lsp.gig-lsp.status"]');
  }

  get mode(): Locator {
    return this.page.locator('[id="status.editor.mode"]');
  }

  notice(text: string | RegExp): Locator {
    return this.page.locator(".notification-list-item", { hasText: text });
  }

  /** The cursor's line and column. */
  get place(): Locator {
    return this.page.locator('[id="status.editor.selection"]');
  }

  /** What the extension draws at the end of the line being typed, or in the box beside it. */
  async drawn(where: "line" | "box"): Promise<string> {
    const contents = await this.lines.evaluate(
      (lines, part) =>
        [...lines.querySelectorAll("span")].map((span) => getComputedStyle(span, part).content),
      where === "line" ? "::after" : "::before",
    );
    const strings = contents
      .filter((content) => content.startsWith('"'))
      .map((content) => content.slice(1, -1));
    return strings.join("").replaceAll("\\a ", "\n").replaceAll('\\"', '"').replaceAll("\u00a0", " ");
  }

  draws(where: "line" | "box", expected: RegExp): Promise<void> {
    return eventually(async () => assert.match(await this.drawn(where), expected));
  }

  /** The colour of each word in view. */
  async colors(): Promise<Map<string, string>> {
    const pairs = await this.lines
      .locator(".view-line > span > span")
      .evaluateAll((spans) =>
        spans.flatMap((span) =>
          (span.textContent.match(/\p{L}+/gu) ?? []).map(
            (word) => [word, getComputedStyle(span).color] as const,
          ),
        ),
      );
    return new Map(pairs);
  }

  /** Save the active file until it has this text. */
  holds(name: string, expected: string): Promise<void> {
    return eventually(async () => {
      await this.press("Control+S");
      assert.equal(readFileSync(path.join(this.folder, name), "utf8"), expected);
    });
  }

  /** The button that the extension puts on the files that it serves. */
  get graphButton(): Locator {
    return this.page.locator(".editor-actions").getByRole("button", { name: "Show Parse Graph" });
  }

  async open(name: string): Promise<void> {
    if ((await this.editor.count()) > 0) await this.focus(); // a file opens in the group that has the focus
    const row = this.page.locator(".explorer-folders-view").getByRole("treeitem", { name, exact: true });
    const opened = this.editor.locator(`.monaco-editor[data-uri$="/${encodeURIComponent(name)}"]`);
    // A new file makes the explorer draw its rows again, and a click may then land on another.
    await eventually(async () => {
      await row.click();
      await opened.waitFor({ timeout: 10_000 });
    });
    await this.focus();
  }

  async openClaimed(name: string): Promise<void> {
    await this.open(name);
    await this.graphButton.waitFor();
  }

  async focus(): Promise<void> {
    await eventually(async () => {
      await this.page.keyboard.press("Control+1");
      await this.editor.locator(".monaco-editor.focused").waitFor({ timeout: 2000 });
    });
  }

  async type(text: string, delay = 0): Promise<void> {
    await this.page.keyboard.type(text, { delay });
  }

  /** VS Code drops a pop-up whose answer comes many keys late, so the last key may be typed again. */
  async typeToShow(text: string, popUp: Locator, expected: RegExp): Promise<void> {
    let typed = false;
    await eventually(async () => {
      if (typed) await this.press("Backspace");
      await this.type(typed ? text.slice(-1) : text);
      typed = true;
      await shows(popUp, expected, 10_000);
    });
  }

  async press(...keys: string[]): Promise<void> {
    for (const key of keys) await this.page.keyboard.press(key);
  }

  async command(title: string): Promise<void> {
    await this.pick(`>${title}`, title, "F1");
  }

  async pick(typed: string, title: string, opener?: string): Promise<void> {
    const list = this.page.locator(".quick-input-widget");
    const row = list.locator(".monaco-list-row .label-name").getByText(title, { exact: true }).first();
    await eventually(async () => {
      if (opener) await this.press(opener);
      await list.locator("input[type=text]").fill(typed, { timeout: 5000 });
      await row.waitFor({ timeout: 5000 });
    });
    await row.click();
    await this.page.mouse.move(0, 0); // or the pointer would raise hovers of its own
  }

  async goTo(line: number, column: number): Promise<void> {
    await this.press(
      "Control+Home",
      ...Array(line - 1).fill("ArrowDown"),
      ...Array(column - 1).fill("ArrowRight"),
    );
    await shows(this.place, new RegExp(`^Ln ${line}, Col ${column}$`));
  }

  async quickFix(title: RegExp): Promise<void> {
    await eventually(async () => {
      await this.press("Escape", "Control+.");
      await this.page
        .locator(".action-widget .monaco-list-row.focused", { hasText: title })
        .waitFor({ timeout: 5000 });
    });
    await this.press("Enter");
  }
}

/** A test with a VS Code of its own. */
export function inVsCode(title: string, options: Options, body: (code: Code) => Promise<void>): void {
  void test(title, { skip: options.skip }, async () => {
    const code = new Code();
    try {
      await code.start(options);
      await body(code);
    } catch (error) {
      const picture = path.join(FAILURES, `${title.replace(/\W+/g, "-")}.png`);
      await code.page?.screenshot({ path: picture }).catch(() => undefined);
      throw error;
    } finally {
      await code.stop();
    }
  });
}
