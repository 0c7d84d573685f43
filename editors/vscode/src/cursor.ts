import type { Position, TextDocument, TextDocumentContentChangeEvent } from "vscode";

/** Where typing leaves the cursor. The editor reports its move only after the change. */
export function endOf(document: TextDocument, change: TextDocumentContentChangeEvent): Position {
  return document.positionAt(change.rangeOffset + change.text.length);
}

/** A typist means the character before the cursor, not a closing bracket after it. */
export function meant(document: TextDocument, cursor: Position, typedTo: Position | undefined): Position {
  if (!typedTo?.isEqual(cursor)) return cursor;
  const before = document.lineAt(cursor).text.slice(Math.max(0, cursor.character - 2), cursor.character);
  return cursor.translate(0, -([...before].at(-1)?.length ?? 0));
}
