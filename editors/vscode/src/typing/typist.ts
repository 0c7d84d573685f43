// Tells typing from other edits, and knows which line is being typed.

import * as vscode from "vscode";
import type { Server } from "../server";

type Change = vscode.TextDocumentContentChangeEvent;

/** Enter, with the indentation that VS Code gives it, and between brackets the closer's line too. */
const ENTER = /^(\r?\n[ \t]*){1,2}$/;

export interface Key {
  editor: vscode.TextEditor;
  change: Change;
  isEnter: boolean;
  /** The line that the key leaves the cursor on. The editor reports its move only later. */
  line: number;
}

/** The change that a key made, if a key could have made these. */
function keyed({ contentChanges, reason }: vscode.TextDocumentChangeEvent): Change | undefined {
  // With a key, VS Code may take its own indentation off a blank line.
  const isTrim = ({ text, range }: Change) => !text && range.isSingleLine && range.start.character === 0;
  const [change, ...others] =
    contentChanges.length > 1 ? contentChanges.filter((each) => !isTrim(each)) : contentChanges;
  if (!change || others.length > 0 || reason !== undefined) return undefined;
  return ENTER.test(change.text) || !change.text.includes("\n") ? change : undefined;
}

export class Typist implements vscode.Disposable {
  /** The latest key, until the cursor leaves its line. */
  latest: Key | undefined;
  private readonly typed = new vscode.EventEmitter<Key>();
  readonly onDidType = this.typed.event;
  private readonly left = new vscode.EventEmitter<Key>();
  /** Fires when the line is left in any other way than by typing. */
  readonly onDidLeave = this.left.event;
  private readonly edited = new vscode.EventEmitter<vscode.TextDocumentChangeEvent>();
  /** Fires for every change, before the key that made it. */
  readonly onDidEdit = this.edited.event;
  private readonly amendments = new Set<{ version: number; edit: vscode.TextEdit }>();
  private readonly listeners = vscode.Disposable.from(
    vscode.workspace.onDidChangeTextDocument((event) => this.changed(event)),
    vscode.window.onDidChangeActiveTextEditor(() => this.leave()),
    vscode.window.onDidChangeTextEditorSelection(({ textEditor, selections: [selection] }) => {
      if (textEditor !== this.latest?.editor) return;
      if (selection?.active.line !== this.latest.line) this.leave();
    }),
  );

  constructor(private readonly server: Server) {}

  dispose(): void {
    this.listeners.dispose();
  }

  /** The line being typed, if it is in this document. */
  lineIn(document: vscode.TextDocument): number | undefined {
    return this.latest?.editor.document === document ? this.latest.line : undefined;
  }

  /** A typist means the character before the cursor, not a closing bracket after it. */
  meant(document: vscode.TextDocument, cursor: vscode.Position): vscode.Position {
    if (this.lineIn(document) !== cursor.line) return cursor;
    const { text } = document.lineAt(cursor);
    const before = text.slice(Math.max(0, cursor.character - 2), cursor.character);
    return cursor.translate(0, -([...before].at(-1)?.length ?? 0));
  }

  /**
   * Make an edit on the typist's behalf, in the same undo step as their key. VS Code refuses an edit that a
   * key overtakes, so `plan` is asked again until its edit is taken, or it has none.
   */
  async amend(editor: vscode.TextEditor, plan: () => vscode.TextEdit | undefined): Promise<void> {
    const { document } = editor;
    while (vscode.window.visibleTextEditors.includes(editor)) {
      const edit = plan();
      if (!edit) return;
      const amendment = { version: document.version, edit };
      this.amendments.add(amendment);
      const isTaken = await editor.edit(
        // Only an insertion pushes the cursor along.
        (builder) =>
          edit.range.isEmpty
            ? builder.insert(edit.range.start, edit.newText)
            : builder.replace(edit.range, edit.newText),
        { undoStopBefore: false, undoStopAfter: false },
      );
      this.amendments.delete(amendment);
      if (isTaken || document.version === amendment.version) return;
    }
  }

  isAmendment({ document, contentChanges }: vscode.TextDocumentChangeEvent): boolean {
    return [...this.amendments].some(
      ({ version, edit }) =>
        document.version === version + 1 &&
        contentChanges.some(({ range, text }) => range.isEqual(edit.range) && text === edit.newText),
    );
  }

  private changed(event: vscode.TextDocumentChangeEvent): void {
    const { document } = event;
    if (event.contentChanges.length === 0) return;
    this.edited.fire(event);
    const editor = vscode.window.activeTextEditor;
    if (editor?.document !== document || this.isAmendment(event)) return;
    const change = keyed(event);
    if (!change || !this.server.languageOf(document)) {
      this.leave();
      return;
    }
    const isEnter = ENTER.test(change.text);
    const line = change.range.start.line + Number(isEnter);
    this.latest = { editor, change, isEnter, line };
    this.typed.fire(this.latest);
  }

  private leave(): void {
    const key = this.latest;
    this.latest = undefined;
    if (key) this.left.fire(key);
  }
}
