// "Use This Grammar for Files…": `gig-lsp init`, with no terminal.

import { execFile } from "node:child_process";
import * as path from "node:path";
import { promisify } from "node:util";
import * as vscode from "vscode";
import { findExecutable, HOW_TO_INSTALL, NotFound } from "./executable";
import { configuredFolder } from "./project";
import type { Server } from "./server";

const NOTATIONS = ["lark", "gig"];

/** The one that was clicked, or the active one, or else one that the user picks. */
async function chooseGrammar(clicked: unknown): Promise<vscode.Uri | undefined> {
  if (clicked instanceof vscode.Uri) return clicked;
  const active = vscode.window.activeTextEditor?.document;
  if (active?.uri.scheme === "file" && NOTATIONS.includes(active.languageId)) return active.uri;
  const picked = await vscode.window.showOpenDialog({
    title: "Choose a Grammar",
    defaultUri: vscode.workspace.workspaceFolders?.[0]?.uri,
    filters: { Grammars: NOTATIONS },
  });
  return picked?.[0];
}

async function askForPatterns(grammar: string): Promise<string[] | undefined> {
  const { dir, name, base } = path.parse(grammar);
  const ending = (name === "grammar" ? path.basename(dir) : name).toLowerCase().replace(/\s+/g, "-");
  const answer = await vscode.window.showInputBox({
    title: `Use ${base} for Files`,
    prompt: "A pattern, or several with spaces between them.",
    value: `*.${ending}`,
    valueSelection: [2, 2 + ending.length],
    ignoreFocusOut: true,
    validateInput: (text) => (text.trim() ? undefined : "Type a pattern, such as *.my"),
  });
  // A comma parts patterns too, unless it is in braces. `.my` can only mean an ending.
  return answer?.match(/(?:\{[^}]*\}|[^\s,])+/g)?.map((pattern) => pattern.replace(/^\.\w+$/, "*$&"));
}

/** That of the configuration which governs the grammar, unless that is outside the open folder. */
async function projectFolder(grammar: vscode.Uri): Promise<string> {
  const { getWorkspaceFolder, workspaceFolders } = vscode.workspace;
  const opened = (getWorkspaceFolder(grammar) ?? workspaceFolders?.[0])?.uri.fsPath;
  const configured = await configuredFolder(grammar.fsPath);
  const isOpen = configured && (!opened || getWorkspaceFolder(vscode.Uri.file(configured)));
  return isOpen ? configured : (opened ?? path.dirname(grammar.fsPath));
}

function causeOf(error: unknown): string {
  if (error instanceof NotFound) return `${error.message} ${HOW_TO_INSTALL}`;
  const { stderr, message } = error as Error & { stderr?: string };
  return stderr?.trim().replace(/^gig-lsp: error: /, "") || message;
}

export async function useGrammar(server: Server, clicked: unknown): Promise<void> {
  const grammar = await chooseGrammar(clicked);
  const patterns = grammar && (await askForPatterns(grammar.fsPath));
  if (!grammar || !patterns) return;
  const document = vscode.workspace.textDocuments.find(({ uri }) => uri.toString() === grammar.toString());
  if (document?.isDirty && !(await document.save())) return;
  const cwd = await projectFolder(grammar);
  const args = ["init", grammar.fsPath, ...patterns.map((pattern) => `--files=${pattern}`)];
  try {
    const { stdout, stderr } = await vscode.window.withProgress(
      { location: vscode.ProgressLocation.Window, title: "Trying the grammar" },
      () => promisify(execFile)(findExecutable(), args, { cwd }),
    );
    server.log.info(stdout + stderr);
    server.review();
    void vscode.window.showInformationMessage(`${stdout} ${stderr}`.trim());
  } catch (error) {
    server.log.error(causeOf(error));
    void vscode.window.showErrorMessage(causeOf(error));
  }
}
