// Indents lines as the server says.
//
// VS Code's own "format on type" drops an answer that the next key overtakes, which at speed is most of them.
// So the requests are made here, one at a time, and each answer is applied to its line however late it comes.

import { setImmediate as nextTurn } from "node:timers/promises";
import * as vscode from "vscode";
import { DocumentOnTypeFormattingRequest, LSPErrorCodes, ResponseError } from "vscode-languageclient/node";
import { isOwnId } from "../manifest";
import type { Server } from "../server";
import { follow, type Mark } from "./marks";
import type { Key, Typist } from "./typist";

/** A line's first word or closer, and the character that ends it. */
const FIRST_WORD = /^\S+\s?/;

/** It marks the line end before its line, which no change of indentation touches. */
interface Job extends Mark {
  editor: vscode.TextEditor;
  /** The key to ask about, or none to take the indentation off a line that was left blank. */
  key: string | undefined;
  /** The cursor's place after that key, counted from the end of the indentation. */
  column: number;
}

function lineOf({ document, offset }: Mark): vscode.TextLine {
  return document.lineAt(Math.min(document.positionAt(offset).line + 1, document.lineCount - 1));
}

function indentationOf({ text, firstNonWhitespaceCharacterIndex }: vscode.TextLine): string {
  return text.slice(0, firstNonWhitespaceCharacterIndex);
}

/** Only adds or only removes where it can, so that a cursor at the end of the indentation stays there. */
function reindent(line: vscode.TextLine, wanted: string): vscode.TextEdit | undefined {
  const present = indentationOf(line);
  if (present === wanted) return undefined;
  const kept = wanted.startsWith(present) ? present.length : present.startsWith(wanted) ? wanted.length : 0;
  const range = new vscode.Range(line.lineNumber, kept, line.lineNumber, present.length);
  return vscode.TextEdit.replace(range, wanted.slice(kept));
}

export class Indentation implements vscode.Disposable {
  private jobs: Job[] = [];
  /** While it is, a line may stand at the wrong depth. */
  isWorking = false;
  /** The line that the key before this one opened, if that was Enter. */
  private opened: number | undefined;
  private readonly listeners: vscode.Disposable;

  constructor(
    private readonly server: Server,
    private readonly typist: Typist,
  ) {
    this.listeners = vscode.Disposable.from(
      typist.onDidEdit((event) => {
        this.jobs = event.reason === undefined ? follow(this.jobs, event) : [];
      }),
      typist.onDidType((key) => this.typed(key)),
      typist.onDidLeave(() => {
        this.opened = undefined;
      }),
    );
  }

  dispose(): void {
    this.jobs = [];
    this.listeners.dispose();
  }

  private typed({ editor, change, isEnter, line }: Key): void {
    const { document } = editor;
    const wasOpened = this.opened === line - 1;
    this.opened = isEnter ? line : undefined;
    const settings = vscode.workspace.getConfiguration("editor", document);
    if (!isOwnId(document.languageId) || ["none", "keep"].includes(settings.get("autoIndent", ""))) return;

    if (isEnter) {
      const left = document.lineAt(line - 1);
      // A blank line hands on its indentation, which the user may have chosen, unless that is still awaited.
      if (!left.isEmptyOrWhitespace || this.drop(document, line - 1)) this.add(editor, line, "\n", 0);
      // VS Code does this only for white space that it put there itself.
      if (wasOpened && /^\s+$/.test(left.text) && settings.get("trimAutoWhitespace")) {
        this.add(editor, line - 1, undefined, 0);
      }
      return;
    }
    const before = document
      .lineAt(line)
      .text.slice(0, change.range.start.character + change.text.length)
      .trimStart();
    const [word] = FIRST_WORD.exec(before) ?? [];
    if (!word) {
      this.drop(document, line); // the user is indenting by hand
      return;
    }
    // A completion may bring more than the word.
    const endsWord = before.length - change.text.length < word.length;
    const key = word.slice(-1);
    if (endsWord && this.triggers().includes(key)) this.add(editor, line, key, word.length);
  }

  private triggers(): string[] {
    return (
      this.server.client?.initializeResult?.capabilities.documentOnTypeFormattingProvider
        ?.moreTriggerCharacter ?? []
    );
  }

  /** Returns whether the line had any jobs. */
  private drop(document: vscode.TextDocument, line: number): boolean {
    const count = this.jobs.length;
    this.jobs = this.jobs.filter((job) => job.document !== document || lineOf(job).lineNumber !== line);
    return this.jobs.length < count;
  }

  private add(editor: vscode.TextEditor, line: number, key: string | undefined, column: number): void {
    if (line === 0) return;
    const { document } = editor;
    const offset = document.offsetAt(document.lineAt(line - 1).range.end);
    this.jobs.push({ document, offset, editor, key, column });
    if (!this.isWorking) void this.work();
  }

  private async work(): Promise<void> {
    this.isWorking = true;
    for (let job = this.jobs[0]; job; job = this.jobs[0]) {
      try {
        await this.indent(job);
      } catch (error) {
        if (error instanceof ResponseError && error.code === LSPErrorCodes.ContentModified) continue;
        this.server.log.error("Indenting failed.", error);
      }
      this.jobs = this.jobs.filter((each) => each !== job);
    }
    this.isWorking = false;
  }

  private async indent(job: Job): Promise<void> {
    await nextTurn(); // the client must send the change first
    const wanted = job.key ? await this.ask(job, job.key) : "";
    if (wanted === undefined) return;
    await this.typist.amend(job.editor, () => {
      if (!this.jobs.includes(job)) return undefined;
      const line = lineOf(job);
      return job.key || line.isEmptyOrWhitespace ? reindent(line, wanted) : undefined;
    });
  }

  /** The indentation that the job's line should have, if not its present one. */
  private async ask(job: Job, ch: string): Promise<string | undefined> {
    const line = lineOf(job);
    const present = indentationOf(line);
    const { tabSize, indentSize, insertSpaces } = job.editor.options;
    const client = this.server.client;
    const position = new vscode.Position(line.lineNumber, present.length + job.column);
    const edits = await client?.sendRequest(DocumentOnTypeFormattingRequest.type, {
      ...client.code2ProtocolConverter.asTextDocumentPositionParams(job.document, position),
      ch,
      options: { tabSize: Number(insertSpaces ? indentSize : tabSize), insertSpaces: insertSpaces === true },
    });
    const [edit] = edits ?? [];
    return (
      edit &&
      present.slice(0, edit.range.start.character) + edit.newText + present.slice(edit.range.end.character)
    );
  }
}
