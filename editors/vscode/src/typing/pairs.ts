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

/** With the line end before it, if it begins a line that is not being typed. */
function removal({ document, offset }: Closer, typedLine = -1): vscode.TextEdit {
  const at = document.positionAt(offset);
  const leads = document.lineAt(at).firstNonWhitespaceCharacterIndex === at.character;
  const start = leads && at.line > Math.max(typedLine, 0) ? document.lineAt(at.line - 1).range.end : at;
  return vscode.TextEdit.delete(new vscode.Range(start, at.translate(0, 1)));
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
      return;
    }
    const closer = this.repeated(key);
    if (!closer) return;
    closer.isUnwanted = true; // so that the next key, which may not wait, repeats the next one
    const typed = change.range.start.translate(0, change.text.length - 1);
    const hasText = /[^\s)\]}]/.test(document.lineAt(typed).text.slice(0, typed.character));
    if (hasText && (await this.isInText(document, typed))) closer.isUnwanted = false;
    else await this.remove(editor, closer);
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

  /** The added closer that this key would have typed over, had there been no Enter since. */
  private repeated({ editor: { document }, change, line }: Key): Closer | undefined {
    const isTypedOver =
      change.rangeLength > 0 && /\S/.test(document.lineAt(line).text.slice(0, change.range.start.character));
    const cursor = change.rangeOffset + change.text.length;
    const ahead = this.closers.filter((each) => each.document === document && each.offset >= cursor);
    const closer = ahead.findLast(({ isUnwanted }) => !isUnwanted);
    if (isTypedOver || closer?.character !== change.text.trim()) return undefined;
    const between = new vscode.Range(document.positionAt(cursor), document.positionAt(closer.offset));
    const going = ahead.filter(({ offset }) => offset < closer.offset);
    return document.getText(between).replace(/\s/g, "").length === going.length ? closer : undefined;
  }

  private remove(editor: vscode.TextEditor, closer: Closer): Promise<void> {
    closer.isUnwanted = true;
    return this.typist.amend(editor, () =>
      this.closers.includes(closer) ? removal(closer, this.typist.lineIn(editor.document)) : undefined,
    );
  }
}
