// Asks before a rename that the server is not sure of. VS Code alone would open its preview with no reason
// given and every change unticked.

import { isUtf8 } from "node:buffer";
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

/** The file is not opened to find out, because VS Code would then keep it open, unseen, for minutes. */
async function isMisread(uri: vscode.Uri): Promise<boolean> {
  const open = vscode.workspace.textDocuments.find((each) => each.uri.toString() === uri.toString());
  if (open && !open.getText().includes(REPLACEMENT)) return false;
  const bytes = Buffer.from(await vscode.workspace.fs.readFile(uri));
  if (open) return !bytes.includes(REPLACEMENT);
  const settings = vscode.workspace.getConfiguration("files", uri);
  const isUtf16 = bytes.includes(0);
  const isReadAsUtf8 =
    !isUtf16 && settings.get("encoding", "utf8").startsWith("utf8") && !settings.get("autoGuessEncoding");
  return isReadAsUtf8 && !isUtf8(bytes);
}

/** VS Code reads a file in a code page as UTF-8 unless told otherwise, and would save it without its accents. */
async function refuseMisreadFiles(edit: WorkspaceEdit): Promise<void> {
  for (const { textDocument } of edit.documentChanges?.filter(TextDocumentEdit.is) ?? []) {
    const uri = vscode.Uri.parse(textDocument.uri);
    if (uri.scheme === "untitled" || !(await isMisread(uri))) continue;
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
