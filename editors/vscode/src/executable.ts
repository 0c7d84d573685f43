// Finds gig-lsp. In an untrusted folder, nothing that the folder holds has a say in that.

import { accessSync, constants, statSync } from "node:fs";
import { homedir } from "node:os";
import * as path from "node:path";
import { workspace } from "vscode";

const WINDOWS = process.platform === "win32";

export const HOW_TO_INSTALL =
  "Run “pipx install .” in a clone of gig-lsp, or “pipx install git+URL” with the URL of its repository. It is not on PyPI.";

export class NotFound extends Error {}

function isExecutable(file: string): boolean {
  try {
    accessSync(file, constants.X_OK);
    return statSync(file).isFile();
  } catch {
    return false;
  }
}

function trustedFolders(): string[] {
  return workspace.isTrusted ? (workspace.workspaceFolders ?? []).map((folder) => folder.uri.fsPath) : [];
}

function onPath(name: string): string[] {
  const folders = (process.env.PATH ?? "").split(path.delimiter).filter((folder) => path.isAbsolute(folder));
  return folders.map((folder) => path.join(folder, name));
}

function candidates(setting: string): string[] {
  if (!setting) {
    return [
      ...trustedFolders().map((folder) => path.join(folder, ".venv", WINDOWS ? "Scripts" : "bin", "gig-lsp")),
      ...onPath("gig-lsp"),
      path.join(homedir(), ".local", "bin", "gig-lsp"),
    ];
  }
  const given = setting.replace(/^~(?=[\\/])/, homedir).replace(/^\$\{workspaceFolder\}/, ".");
  if (path.isAbsolute(given)) return [given];
  if (path.basename(given) === given) return onPath(given);
  return trustedFolders().map((folder) => path.resolve(folder, given));
}

/** The server's absolute path. */
export function findExecutable(): string {
  // VS Code leaves out an untrusted workspace's value, as `restrictedConfigurations` asks.
  const setting = workspace.getConfiguration("gig").get("server.path", "").trim();
  const found = candidates(setting)
    .flatMap((file) => (WINDOWS ? [`${file}.exe`, file] : [file]))
    .find(isExecutable);
  if (found) return found;
  throw new NotFound(
    setting
      ? `gig-lsp was not found at ${setting}, which the setting gig.server.path names.`
      : "gig-lsp was not found.",
  );
}
