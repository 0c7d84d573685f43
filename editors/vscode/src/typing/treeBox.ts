// Draws a text tree in a box beside the code.
//
// A hover closes at each key, so this is a decoration. The API has none of several lines, but it passes
// `textDecoration` on as CSS.

import * as vscode from "vscode";
import { columnsInView } from "./room";

/** With this many lines in view above the cursor, the box goes there, where the completion list does not. */
const ROWS_ABOVE = 12;
/** The most that the completion list takes. It opens at every word, so a box below words goes below it too. */
const ROWS_OF_THE_LIST = 13;
/** The box moves and grows in steps of this many columns, so that it mostly stays put. */
const STEP = 8;

function inSteps(columns: number): number {
  return Math.ceil(columns / STEP) * STEP;
}

/** Nothing in a document can end the string. */
function cssString(text: string): string {
  return `"${text.replace(/[^a-z ]/giu, (character) => `\\${character.codePointAt(0)?.toString(16)} `)}"`;
}

/** The columns that the widest of these lines takes. */
function widest({ document, options }: vscode.TextEditor, first: number, last: number): number {
  const text = document.getText(new vscode.Range(first, 0, last + 1, 0));
  const lines = text.replaceAll("\t", " ".repeat(Number(options.tabSize))).split("\n");
  return Math.max(...lines.map((line) => line.length));
}

export function treeBox(editor: vscode.TextEditor, line: number, rows: string[]): vscode.DecorationOptions {
  const height = rows.length + 1;
  const isAbove = line - (editor.visibleRanges[0]?.start.line ?? 0) >= Math.max(ROWS_ABOVE, height);
  const gap = !isAbove && /\p{L}/u.test(editor.document.lineAt(line).text) ? ROWS_OF_THE_LIST : 0;
  const first = isAbove ? line - height : line + gap + 1;
  const covered = widest(editor, first, first + height - 1);
  const width = inSteps(Math.max(...rows.map((row) => [...row].length)));
  const column = Math.min(covered && inSteps(covered + 2), Math.max(0, columnsInView() - width - STEP));
  const css = [
    "none",
    `content: ${cssString(rows.join("\n"))}`,
    "position: absolute",
    `left: ${column}ch`,
    `${isAbove ? "bottom" : "top"}: calc(${(gap + 1) * 100}% + 4px)`,
    "box-sizing: content-box",
    `min-width: ${width}ch`,
    "padding: 2px 1ch",
    "border-radius: 4px",
    "white-space: pre",
    "pointer-events: none",
    "z-index: 1",
  ];
  const before = {
    contentText: rows[0],
    textDecoration: css.join("; "),
    color: new vscode.ThemeColor("editorHoverWidget.foreground"),
    backgroundColor: new vscode.ThemeColor("editorHoverWidget.background"),
    border: "1px solid",
    borderColor: new vscode.ThemeColor("editorHoverWidget.border"),
  };
  return { range: new vscode.Range(line, 0, line, 0), renderOptions: { before } };
}
