// Lets a closing bracket be typed over after Enter has pushed it down. VS Code allows that only within a line.

import * as vscode from "vscode";
import { closingBrackets } from "../editing";
import { isOwnId } from "../manifest";
import type { Server } from "../server";
import { follow, type Mark } from "./marks";
import type { Key, Typist } from "./typist";

/** A bracket that VS Code closed. */
interface Closer extends Mark {
  /** Its double has been typed, and it is about to go. */
  isTypedOver: boolean;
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

export function typeOverClosers(server: Server, typist: Typist): vscode.Disposable {
  /** Innermost last. */
  let closers: Closer[] = [];

  function typed({ editor, change, line }: Key): void {
    const { document } = editor;
    if (!isOwnId(document.languageId)) return;
    const brackets = closingBrackets(server.languageOf(document)?.editing ?? null);
    if (brackets.some(([open, close]) => open.slice(-1) + close === change.text && close.length === 1)) {
      closers.push({ document, offset: change.rangeOffset + 1, isTypedOver: false });
      return;
    }
    const closer = closers.findLast(({ isTypedOver, offset }) => !isTypedOver && offset > change.rangeOffset);
    if (closer?.document !== document) return;
    const key = change.text.trim();
    const at = document.positionAt(closer.offset);
    if (at.line === line || document.getText(new vscode.Range(at, at.translate(0, 1))) !== key) return;
    // Only on a line of closers: after other text, it may close something else, or be in a comment.
    const isCloser = (character: string) => brackets.some(([, close]) => close === character);
    const between = document.getText(new vscode.Range(new vscode.Position(line, 0), at));
    if (![...between.replace(/\s/g, "")].every(isCloser)) return;
    closer.isTypedOver = true;
    typist
      .amend(editor, () => (closers.includes(closer) ? removal(closer) : undefined))
      .catch((error) => server.log.error(error));
  }

  return vscode.Disposable.from(
    typist.onDidEdit((event) => {
      closers = follow(closers, event);
    }),
    typist.onDidType(typed),
    typist.onDidLeave(() => {
      closers = closers.filter(({ isTypedOver }) => isTypedOver);
    }),
  );
}
