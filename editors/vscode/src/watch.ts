// The moments at which the set of claimed files may change.

import * as vscode from "vscode";
import { onDidChangePackages } from "./packages";
import type { Server } from "./server";

export function watchClaims(server: Server): vscode.Disposable {
  const review = () => server.review();
  // A running server watches for itself, and says when. This is for the gig.toml that starts it.
  const configurations = vscode.workspace.createFileSystemWatcher("**/{gig.toml,pyproject.toml}");
  review();
  return vscode.Disposable.from(
    configurations,
    configurations.onDidCreate(review),
    configurations.onDidChange(review),
    configurations.onDidDelete(review),
    vscode.workspace.onDidOpenTextDocument(review),
    vscode.workspace.onDidCloseTextDocument(review),
    // Nothing watches a gig.toml above the workspace.
    vscode.workspace.onDidSaveTextDocument(review),
    vscode.window.onDidChangeWindowState(({ focused }) => focused && review()),
    onDidChangePackages(() => server.restart()),
    vscode.workspace.onDidGrantWorkspaceTrust(() => server.restart()),
    vscode.workspace.onDidChangeConfiguration(
      (change) => change.affectsConfiguration("gig.server.path") && server.restart(),
    ),
  );
}
