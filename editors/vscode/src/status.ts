// The status bar's item: the active file's language, and the state of its server.

import * as vscode from "vscode";
import { mayBeClaimed } from "./project";
import { CONFIGURATION, type Language } from "./protocol";
import type { Server, ServerState } from "./server";

const MENU = "gig.showMenu";
/** Just after VS Code's item for the language mode, which a spare id leaves empty. */
const PRIORITY = 100.09;

const LOOKS = {
  starting: { icon: "loading~spin", says: "gig-lsp is starting" },
  running: { icon: "check", says: "gig-lsp is running" },
  unloaded: { icon: "warning", says: "its grammar does not load" },
  stopped: { icon: "error", says: "gig-lsp is not running" },
};

function look(state: ServerState, language: Language | undefined): keyof typeof LOOKS | undefined {
  if (state !== "running") return state === "unneeded" ? undefined : state;
  if (!language) return undefined;
  return language.notation || language.name === CONFIGURATION ? "running" : "unloaded";
}

async function showMenu(server: Server): Promise<void> {
  const command = (id: string) => () => vscode.commands.executeCommand(id);
  const choice = await vscode.window.showQuickPick([
    { label: "Show Parse Graph", run: command("gig.showGraph") },
    { label: "Toggle Structure While Typing", run: command("gig.toggleStructure") },
    { label: "Change Language Mode", run: command("workbench.action.editor.changeLanguageMode") },
    { label: "Show Log", run: () => server.log.show() },
    { label: "Restart Server", run: command("gig.restartServer") },
  ]);
  await choice?.run();
}

export function showStatus(server: Server): vscode.Disposable {
  const item = vscode.window.createStatusBarItem("status", vscode.StatusBarAlignment.Right, PRIORITY);
  item.name = "GIG Language";
  item.command = MENU;
  // A server that is down claims nothing.
  const lastNames = new WeakMap<vscode.TextDocument, string>();

  async function update(): Promise<void> {
    const document = vscode.window.activeTextEditor?.document;
    const isOurs = document && (server.languageOf(document) || (await mayBeClaimed(document)));
    if (document !== vscode.window.activeTextEditor?.document) return;
    const language = document && server.languageOf(document);
    const shown = look(server.state, language);
    if (!isOurs || !shown) return item.hide();
    if (language) lastNames.set(document, language.name);
    const name = lastNames.get(document) ?? "GIG";
    const label = `${name}: ${LOOKS[shown].says}`;
    item.text = `$(${LOOKS[shown].icon}) ${name}`;
    item.tooltip = label;
    item.accessibilityInformation = { label };
    item.backgroundColor =
      shown === "stopped" ? new vscode.ThemeColor("statusBarItem.errorBackground") : undefined;
    item.show();
  }

  return vscode.Disposable.from(
    item,
    vscode.commands.registerCommand(MENU, () => showMenu(server)),
    vscode.window.onDidChangeActiveTextEditor(update),
    server.onDidChangeLanguages(update),
  );
}
