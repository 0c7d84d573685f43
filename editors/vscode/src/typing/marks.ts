// Places in a document that follow their text through edits.

import type { TextDocument, TextDocumentChangeEvent } from "vscode";

export interface Mark {
  readonly document: TextDocument;
  offset: number;
}

/** Move the marks, each with the character at its offset. Returns those whose character is still there. */
export function follow<M extends Mark>(
  marks: M[],
  { document, contentChanges }: TextDocumentChangeEvent,
): M[] {
  return marks.filter((mark) => {
    if (mark.document !== document) return !mark.document.isClosed;
    // The changes of one event come last first, so each is in the old text's offsets.
    for (const { rangeOffset, rangeLength, text } of contentChanges) {
      if (mark.offset >= rangeOffset + rangeLength) mark.offset += text.length - rangeLength;
      else if (mark.offset >= rangeOffset) return false;
    }
    return true;
  });
}
