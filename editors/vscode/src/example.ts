// The walkthrough's first step: some arithmetic to type in, beside its graph.

import * as vscode from "vscode";

export async function openExample(root: vscode.Uri): Promise<void> {
  const content = (
    await vscode.workspace.fs.readFile(vscode.Uri.joinPath(root, "dist", "sums.arith"))
  ).toString();
  // Untitled, so that typing in it changes no file of the extension.
  const document = await vscode.workspace.openTextDocument({ language: "arithmetic", content });
  const firstSum = document.lineAt(content.split("\n").findIndex((line) => /^\d/.test(line))).range.end;
  await vscode.window.showTextDocument(document, { selection: new vscode.Range(firstSum, firstSum) });
  await vscode.commands.executeCommand("gig.showGraph");
}
