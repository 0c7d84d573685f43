// The languages that `gig-lsp package` made into extensions, found by their `contributes.gigLanguages`.

import { existsSync } from "node:fs";
import * as path from "node:path";
import * as vscode from "vscode";

export interface Packaged {
  /** VS Code's id for it. */
  id: string;
  /** The server's name for it. */
  name: string;
  /** The absolute path of its gig.toml. */
  config: string;
  ending?: string;
}

function contributedBy({ packageJSON, extensionPath }: vscode.Extension<unknown>): Packaged[] {
  const entries: unknown = packageJSON.contributes?.gigLanguages;
  const endingOf = (id: string) =>
    packageJSON.contributes.languages?.find((language: { id: string }) => language.id === id)
      ?.extensions?.[0];
  return (
    (Array.isArray(entries) ? entries : [])
      .filter((entry) => ["id", "name", "config"].every((key) => typeof entry?.[key] === "string"))
      .map(({ id, name, config }) => ({
        id,
        name,
        config: path.join(extensionPath, config),
        ending: endingOf(id),
      }))
      // One damaged extension must not keep the server from starting for the others.
      .filter(({ config }) => existsSync(config))
  );
}

let known: Packaged[] | undefined;

export function packagedLanguages(): Packaged[] {
  known ??= vscode.extensions.all.flatMap(contributedBy);
  return known;
}

export function isPackagedId(id: string): boolean {
  return packagedLanguages().some((language) => language.id === id);
}

/** The ending of a packaged language's files, if the server knows the language by this id too. */
export function packagedEnding(id: string): string | undefined {
  return packagedLanguages().find((language) => language.id === id && language.name === id)?.ending;
}

export function onDidChangePackages(listener: () => void): vscode.Disposable {
  return vscode.extensions.onDidChange(() => {
    const before = JSON.stringify(known);
    known = undefined;
    if (JSON.stringify(packagedLanguages()) !== before) listener();
  });
}
