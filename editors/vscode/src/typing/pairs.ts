// Mends the two cases in which VS Code's closing of brackets and quotes leaves more than was typed.
// It cannot tell where comments and strings are, and it types over a closer only within a line.

import { setImmediate as nextTurn } from "node:timers/promises";
import * as vscode from "vscode";
import { closingBrackets } from "../editing";
import { isOwnId } from "../manifest";
import { structureRequest } from "../protocol";
import type { Server } from "../server";
import { follow, type Mark } from "./marks";
import type { Key, Typist } from "./typist";

/** A bracket or quote that VS Code added. */
interface Closer extends Mark {
  character: string;
  isUnwanted: boolean;
}

/** With its line, if it has that to itself. */
function removal({ document, offset }: Closer): vscode.TextEdit {
  const start = document.positionAt(offset);
  const line = document.lineAt(start);
  return vscode.TextEdit.delete(
    line.text.trim().length === 1 && start.line > 0
      ? new vscode.Range(document.lineAt(start.line - 1).range.end, line.range.end)
      : new vscode.Range(start, start.translate(0, 1)),
  );
}

export class Pairs implements vscode.Disposable {
  /** Innermost last. */
  private closers: Closer[] = [];
  private readonly listeners: vscode.Disposable;

  constructor(
    private readonly server: Server,
    private readonly typist: Typist,
  ) {
    this.listeners = vscode.Disposable.from(
      typist.onDidEdit((event) => {
        this.closers = follow(this.closers, event);
      }),
      typist.onDidType((key) => this.typed(key).catch((error) => server.log.debug(error))),
      typist.onDidLeave(() => {
        this.closers = this.closers.filter(({ isUnwanted }) => isUnwanted);
      }),
    );
  }

  dispose(): void {
    this.listeners.dispose();
  }

  private async typed(key: Key): Promise<void> {
    const { editor, change } = key;
    const { document } = editor;
    const editing = this.server.languageOf(document)?.editing;
    if (!editing || !isOwnId(document.languageId)) return;
    const brackets = closingBrackets(editing);
    const [open = "", character = ""] = change.text.length === 2 ? change.text : "";
    const isQuote = open === character && editing.quotes.includes(open);
    if (isQuote || brackets.some((pair) => pair[0] === open && pair[1] === character)) {
      const closer = { document, offset: change.rangeOffset + 1, character, isUnwanted: false };
      this.closers.push(closer);
      const { start } = change.range;
      // The third of three quotes opens no pair. After any other there is always a string.
      const isThird = isQuote && document.lineAt(start).text.slice(0, start.character).endsWith(open);
      if (isThird || (await this.isInText(document, start.translate(0, isQuote ? 0 : 1))))
        await this.remove(editor, closer);
    } else {
      const closer = this.pushedDown(
        key,
        brackets.map(([, close]) => close),
      );
      if (closer) await this.remove(editor, closer);
    }
  }

  /** Whether this is in a comment or a string. */
  private async isInText(document: vscode.TextDocument, position: vscode.Position): Promise<boolean> {
    const client = this.server.client;
    if (!client || position.character <= document.lineAt(position).firstNonWhitespaceCharacterIndex)
      return false;
    await nextTurn(); // the client must send the change first
    const where = client.code2ProtocolConverter.asTextDocumentPositionParams(document, position);
    return (await client.sendRequest(structureRequest, where)) === null;
  }

  /** The bracket on a later line that this key repeats. */
  private pushedDown({ editor: { document }, change, line }: Key, closing: string[]): Closer | undefined {
    const closer = this.closers.findLast(
      ({ isUnwanted, offset }) => !isUnwanted && offset > change.rangeOffset,
    );
    if (closer?.document !== document || closer.character !== change.text.trim()) return undefined;
    const at = document.positionAt(closer.offset);
    // Only on a line of closers: after other text, it may close something else, or be in a comment.
    const between = document.getText(new vscode.Range(new vscode.Position(line, 0), at)).replace(/\s/g, "");
    return at.line > line && [...between].every((each) => closing.includes(each)) ? closer : undefined;
  }

  private remove(editor: vscode.TextEditor, closer: Closer): Promise<void> {
    closer.isUnwanted = true;
    return this.typist.amend(editor, () => (this.closers.includes(closer) ? removal(closer) : undefined));
  }
}
