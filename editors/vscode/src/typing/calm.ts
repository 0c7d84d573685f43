// Keeps the line being typed calm: new errors wait for a pause, and no inlay hint moves the caret.

import * as vscode from "vscode";
import type { PublishDiagnosticsParams } from "vscode-languageclient/node";
import type { Server } from "../server";
import type { Indentation } from "./indentation";
import type { Key, Typist } from "./typist";

/** The same for an error that typing has only moved. */
function identity(document: vscode.TextDocument, { message, range }: vscode.Diagnostic): string {
  const before = document.getText(new vscode.Range(range.start.with({ character: 0 }), range.start));
  return `${before.trimStart()}\n${message}`;
}

/** The errors of a document's latest version that the server has answered for. */
interface Errors {
  all: vscode.Diagnostic[];
  identities: string[];
  shown: Set<string>;
}

export class Calm implements vscode.Disposable {
  private readonly collection = vscode.languages.createDiagnosticCollection("gig");
  private readonly errors = new WeakMap<vscode.TextDocument, Errors>();
  /** Set from a key until the pause. */
  private pause: NodeJS.Timeout | undefined;
  /** The errors that stood when the line being typed was still blank. It is not their cause. */
  private older = new Set<string>();
  private previous: Key | undefined;
  private readonly listeners: vscode.Disposable;

  constructor(
    private readonly server: Server,
    private readonly typist: Typist,
    private readonly indentation: Indentation,
  ) {
    server.middleware.provideInlayHints = async (document, range, token, next) =>
      (await next(document, range, token))?.filter(({ position }) =>
        this.allowsHints(document, position.line),
      );
    // The light bulb would blink as the errors did.
    server.middleware.provideCodeActions = (document, range, context, token, next) =>
      this.isTyping(document) && context.triggerKind === vscode.CodeActionTriggerKind.Automatic
        ? undefined
        : next(document, range, context, token);
    this.listeners = vscode.Disposable.from(
      this.collection,
      server.onDidPublishDiagnostics((params) => this.published(params)),
      server.onDidChangeLanguages(() => server.state === "running" || this.collection.clear()),
      typist.onDidType((key) => this.typed(key)),
      typist.onDidLeave(({ editor }) => this.release(editor.document)),
    );
  }

  dispose(): void {
    clearTimeout(this.pause);
    this.listeners.dispose();
  }

  private isTyping(document: vscode.TextDocument): boolean {
    return this.pause !== undefined && this.typist.lineIn(document) !== undefined;
  }

  /** What is missing on the line being typed shows at its end instead. Elsewhere a hint waits for its error. */
  private allowsHints(document: vscode.TextDocument, line: number): boolean {
    if (line === this.typist.lineIn(document)) return false;
    return (
      !this.isTyping(document) ||
      !!this.collection.get(document.uri)?.some(({ range }) => range.end.line === line)
    );
  }

  private typed(key: Key): void {
    const { document } = key.editor;
    // Enter alone does not settle the line above: a block may yet follow its head.
    if (key.isEnter) this.older.clear();
    else if (this.previous?.isEnter && key.change.text.trim())
      this.older = new Set(this.errors.get(document)?.identities);
    if (key.isEnter || key.change.text.trim()) this.previous = key;
    clearTimeout(this.pause);
    const delay = vscode.workspace.getConfiguration("gig", document).get("errorDelay", 0);
    this.pause = delay > 0 ? setTimeout(() => this.release(document), delay) : undefined;
  }

  private release(document: vscode.TextDocument): void {
    clearTimeout(this.pause);
    this.pause = undefined;
    this.previous = undefined;
    this.older.clear();
    this.server.client
      ?.getFeature("textDocument/inlayHint")
      .getProvider(document)
      ?.onDidChangeInlayHints.fire();
    const errors = this.errors.get(document);
    if (!errors || !this.server.languageOf(document)) return;
    errors.shown = new Set(errors.identities);
    this.collection.set(document.uri, errors.all);
  }

  private published({ uri, version, diagnostics }: PublishDiagnosticsParams): void {
    const converter = this.server.client?.protocol2CodeConverter;
    if (!converter) return;
    const target = converter.asUri(uri);
    const all = diagnostics.map((diagnostic) => converter.asDiagnostic(diagnostic));
    const document = vscode.workspace.textDocuments.find((each) => each.uri.toString() === target.toString());
    if (!document) {
      this.collection.set(target, all);
      return;
    }
    const isTyping = this.isTyping(document);
    if (isTyping && version !== undefined && version < document.version) {
      // Its places are out of date, and a newer one follows. It can still tell what has been mended.
      const standing = this.collection.get(target) ?? [];
      const kept = standing.filter(({ message }) => all.some((each) => each.message === message));
      if (kept.length < standing.length) this.collection.set(target, kept);
      return;
    }
    const shownBefore = this.errors.get(document)?.shown;
    const identities = all.map((diagnostic) => identity(document, diagnostic));
    const shown = new Set(
      identities.filter((each, index) => {
        if (!isTyping) return true;
        const { code, range } = all[index] as vscode.Diagnostic;
        if (code === "dangling-node" && range.end.line === this.typist.lineIn(document)) return false;
        return shownBefore?.has(each) || (this.older.has(each) && !this.indentation.isWorking);
      }),
    );
    this.errors.set(document, { all, identities, shown });
    this.collection.set(
      target,
      all.filter((_, index) => shown.has(identities[index] as string)),
    );
  }
}
