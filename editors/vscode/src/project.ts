// A cheap guess at whether gig-lsp has anything to say about a file, so that other projects never start it.

import { readFile } from "node:fs/promises";
import * as path from "node:path";
import type { TextDocument } from "vscode";
import { BUNDLED } from "./manifest";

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

export async function mayBeClaimed(document: TextDocument): Promise<boolean> {
  const endings = [...BUNDLED.values(), `${path.sep}gig.toml`];
  if (BUNDLED.has(document.languageId) || endings.some((ending) => document.fileName.endsWith(ending)))
    return true;
  if (document.uri.scheme !== "file") return false;
  return (await Promise.all(foldersAbove(document.fileName).map(configures))).includes(true);
}
