// Shows the structure at the cursor after each key, with no mouse.
//
// Mostly that is the hover. Within a word the completion list may open, and the hover could cover it, so
// there the path from the root is shown at the end of the line instead.

import * as vscode from "vscode";
import { endOf, meant } from "./cursor";
import { GraphPanel } from "./panel";
import type { Server } from "./server";

const SETTING = "structureWhileTyping";
/** In these a hover explains a name, and shows no structure. */
const DEFINITIONS = new Set(["gig", "lark", "gig-config"]);
/** A key closes the hover. Opening it again within a burst of keys would only make it flicker. */
const PAUSE_MS = 80;
/** An open hover keeps the diagnostics that it opened with, so it waits this long for the key's own. */
const DIAGNOSTICS_MS = 400;
const RULE_IN_HOVER = /^Rule\b[\s\S]*/m;
const PATH_IN_HOVER = /^Path: (`+)(.*)\1 *$/m;

export class Structure implements vscode.Disposable {
  private readonly pathStyle = vscode.window.createTextEditorDecorationType({
    after: { color: new vscode.ThemeColor("editorCodeLens.foreground"), margin: "0 0 0 3em" },
  });
  private readonly listeners: vscode.Disposable;
  private timer: NodeJS.Timeout | undefined;
  private request: vscode.CancellationTokenSource | undefined;
  private typedTo: vscode.Position | undefined;
  private decorated: vscode.TextEditor | undefined;

  constructor(private readonly server: Server) {
    server.middleware.provideHover = async (document, position, token, next) => {
      const hover = await next(document, meant(document, position, this.typedTo), token);
      const [text] = hover?.contents ?? [];
      // The rule is the widest part, and would cover the graph, whose caption has it too.
      if (text instanceof vscode.MarkdownString && this.typedTo?.isEqual(position) && GraphPanel.isVisible) {
        text.value = text.value.replace(RULE_IN_HOVER, "");
      }
      return hover;
    };
    server.middleware.handleDiagnostics = (uri, diagnostics, next) => {
      next(uri, diagnostics);
      const editor = vscode.window.activeTextEditor;
      if (this.timer && editor?.document.uri.toString() === uri.toString()) this.showAfter(PAUSE_MS, editor);
    };
    this.listeners = vscode.Disposable.from(
      this.pathStyle,
      vscode.workspace.onDidChangeTextDocument((change) => this.edited(change)),
      vscode.window.onDidChangeTextEditorSelection(({ textEditor }) => this.moved(textEditor)),
      vscode.window.onDidChangeActiveTextEditor(() => this.clear()),
      vscode.workspace.onDidChangeConfiguration(
        (change) => change.affectsConfiguration("gig") && this.clear(),
      ),
    );
  }

  dispose(): void {
    this.clear();
    this.listeners.dispose();
  }

  private clear(): void {
    clearTimeout(this.timer);
    this.timer = undefined;
    this.typedTo = undefined;
    this.request?.cancel();
    this.hidePath();
  }

  private hidePath(): void {
    this.decorated?.setDecorations(this.pathStyle, []);
    this.decorated = undefined;
  }

  private edited({ document, contentChanges: [change], reason }: vscode.TextDocumentChangeEvent): void {
    const editor = vscode.window.activeTextEditor;
    const language = this.server.languageOf(document);
    if (editor?.document !== document || !change || !language || DEFINITIONS.has(language)) return;
    const isUndoOrRedo = reason !== undefined;
    if (isUndoOrRedo || !vscode.workspace.getConfiguration("gig", document).get(SETTING)) {
      this.clear();
      return;
    }
    this.typedTo = endOf(document, change);
    this.showAfter(DIAGNOSTICS_MS, editor);
  }

  private moved(editor: vscode.TextEditor): void {
    if (editor !== vscode.window.activeTextEditor || this.timer) return;
    if (editor.selection.isEmpty && this.typedTo?.isEqual(editor.selection.active))
      this.showAfter(PAUSE_MS, editor);
    else this.clear();
  }

  private showAfter(milliseconds: number, editor: vscode.TextEditor): void {
    clearTimeout(this.timer);
    this.request?.cancel();
    this.timer = setTimeout(() => void this.show(editor), milliseconds);
  }

  private async show(editor: vscode.TextEditor): Promise<void> {
    this.timer = undefined;
    if (this.completionMayOpen(editor)) {
      // The hover for an earlier key may have opened after this one. Older versions lack the command.
      vscode.commands.executeCommand("editor.action.hideHover").then(undefined, () => undefined);
      await this.showPath(editor);
    } else {
      this.hidePath();
      await vscode.commands.executeCommand("editor.action.showHover", { focus: "noAutoFocus" });
    }
  }

  /** VS Code's own rule: at a trigger character, and in a word that is not a number. */
  private completionMayOpen({ document, selection: { active } }: vscode.TextEditor): boolean {
    const triggers = this.server.client?.initializeResult?.capabilities.completionProvider?.triggerCharacters;
    const before = document.getText(
      new vscode.Range(active.with({ character: Math.max(0, active.character - 1) }), active),
    );
    const word = document.getWordRangeAtPosition(active);
    return (
      !!triggers?.includes(before) ||
      (!!word?.start.isBefore(active) && Number.isNaN(Number(document.getText(word))))
    );
  }

  private async showPath(editor: vscode.TextEditor): Promise<void> {
    const { document, selection } = editor;
    this.request = new vscode.CancellationTokenSource();
    const { token } = this.request;
    const provider = this.server.client?.getFeature("textDocument/hover").getProvider(document);
    const hover = await provider?.provideHover(document, selection.active, token);
    if (token.isCancellationRequested) return;
    const [contents] = hover?.contents ?? [];
    const contentText =
      contents instanceof vscode.MarkdownString ? PATH_IN_HOVER.exec(contents.value)?.[2] : undefined;
    const { end } = document.lineAt(selection.active).range;
    this.decorated = editor;
    editor.setDecorations(
      this.pathStyle,
      contentText ? [{ range: new vscode.Range(end, end), renderOptions: { after: { contentText } } }] : [],
    );
  }
}

export async function toggleStructure(): Promise<void> {
  const settings = vscode.workspace.getConfiguration("gig", vscode.window.activeTextEditor?.document);
  const wanted = !settings.get(SETTING);
  const inWorkspace = settings.inspect(SETTING)?.workspaceValue !== undefined;
  await settings.update(SETTING, wanted, !inWorkspace);
  vscode.window.setStatusBarMessage(`Structure while typing is ${wanted ? "on" : "off"}.`, 4000);
}
