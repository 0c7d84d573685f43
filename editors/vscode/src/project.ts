// A cheap guess at whether gig-lsp has anything to say about a file, so that other projects never start it.

import { readFile } from "node:fs/promises";
import * as path from "node:path";
import type { TextDocument } from "vscode";
import { BUNDLED } from "./manifest";
import { isPackagedId } from "./packages";

/** The folders that hold a file, nearest first. */
function foldersAbove(file: string): string[] {
  const folders = [];
  for (let below = file; path.dirname(below) !== below; below = path.dirname(below)) {
    folders.push(path.dirname(below));
  }
  return folders;
}

async function configures(folder: string): Promise<boolean> {
  const read = (name: string) => readFile(path.join(folder, name), "latin1").catch(() => undefined);
  if ((await read("gig.toml")) !== undefined) return true;
  // Without its zero bytes, UTF-16 can be searched too.
  return (await read("pyproject.toml"))?.replaceAll("\0", "").includes("gig-lsp") ?? false;
}

/** The nearest folder above a file that has a configuration. */
export async function configuredFolder(file: string): Promise<string | undefined> {
  const folders = foldersAbove(file);
  return folders[(await Promise.all(folders.map(configures))).indexOf(true)];
}

export async function mayBeClaimed(document: TextDocument): Promise<boolean> {
  const endings = [...BUNDLED.values(), `${path.sep}gig.toml`];
  if (BUNDLED.has(document.languageId) || isPackagedId(document.languageId)) return true;
  if (endings.some((ending) => document.fileName.endsWith(ending))) return true;
  return document.uri.scheme === "file" && (await configuredFolder(document.fileName)) !== undefined;
}
