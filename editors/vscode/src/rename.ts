// Asks before a rename that the server is not sure of. VS Code alone would open its preview with no reason
// given and every change unticked.

import * as vscode from "vscode";
import { RenameRequest, TextDocumentEdit, type WorkspaceEdit } from "vscode-languageclient/node";
import type { Server } from "./server";

function counted(number: number, noun: string): string {
  return `${number} ${noun}${number === 1 ? "" : "s"}`;
}

async function confirmed(edit: WorkspaceEdit): Promise<WorkspaceEdit> {
  const files = edit.documentChanges?.filter(TextDocumentEdit.is) ?? [];
  const extent = `${counted(files.flatMap(({ edits }) => edits).length, "place")} in ${counted(files.length, "file")}`;
  for (const annotation of Object.values(edit.changeAnnotations ?? {})) {
    if (!annotation.needsConfirmation) continue;
    const choice = await vscode.window.showInformationMessage(
      `${annotation.label} (${extent})?`,
      { modal: true, detail: annotation.description },
      "Rename",
      "Choose Places",
    );
    if (!choice) return {};
    annotation.needsConfirmation = choice !== "Rename";
  }
  return edit;
}

const REPLACEMENT = "\ufffd";

/** VS Code reads a file in a code page as UTF-8 unless told otherwise, and would save it without its accents. */
async function refuseMisreadFiles(edit: WorkspaceEdit): Promise<void> {
  const changed =
    edit.documentChanges?.filter(TextDocumentEdit.is).map((each) => each.textDocument.uri) ?? [];
  for (const uri of changed
    .map((each) => vscode.Uri.parse(each))
    .filter((each) => each.scheme !== "untitled")) {
    if (!(await vscode.workspace.openTextDocument(uri)).getText().includes(REPLACEMENT)) continue;
    if (Buffer.from(await vscode.workspace.fs.readFile(uri)).includes(REPLACEMENT)) continue;
    const name = vscode.workspace.asRelativePath(uri);
    throw new Error(
      `${name} is not read in its own encoding. Open it, and use "Reopen with Encoding" first.`,
    );
  }
}

export function confirmRenames(server: Server): void {
  // `provideRenameEdits` comes too late: VS Code's form of an edit hides its annotations.
  server.middleware.sendRequest = async (type, params, token, next) => {
    const result = await next(type, params, token);
    const isRename = typeof type !== "string" && type.method === RenameRequest.method;
    if (!isRename || !result) return result;
    await refuseMisreadFiles(result);
    return (await confirmed(result)) as typeof result;
  };
}
