// Finds gig-lsp. In an untrusted folder, nothing that the folder holds has a say in that.

import { accessSync, constants, existsSync, statSync } from "node:fs";
import { homedir } from "node:os";
import * as path from "node:path";
import { type EnvironmentVariableCollection, workspace } from "vscode";

const WINDOWS = process.platform === "win32";
/** Only the package for one platform has it. This code runs from `dist/`. */
const BUNDLED_FOLDER = path.join(__dirname, "..", "server");

export const HOW_TO_INSTALL =
  "Install the .vsix for your platform, which has the server inside. Or run “pipx install .” in a clone of gig-lsp: it is not on PyPI.";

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
      path.join(BUNDLED_FOLDER, "gig-lsp"),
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

/** For `gig-lsp package` and `check` in VS Code's terminals. It comes last, so any other copy wins. */
export function offerInTerminals(variables: EnvironmentVariableCollection): void {
  variables.clear();
  if (!existsSync(BUNDLED_FOLDER)) return;
  variables.description = "Adds the `gig-lsp` command.";
  variables.append("PATH", path.delimiter + BUNDLED_FOLDER);
}
