// Moves each claimed plain-text document to its package's language id or to a spare one, and gives our ids
// their editing facts.

import * as vscode from "vscode";
import { languageConfiguration, wordPattern } from "./editing";
import { BUNDLED, SPARE_IDS } from "./manifest";
import { hasTextMateGrammar } from "./neighbors";
import { isPackagedId, packagedLanguages } from "./packages";
import { CONFIGURATION, type Editing, type Language } from "./protocol";

const PLAIN = "plaintext";

/** A double click goes by a setting and not by the word pattern, so words with hyphens have ids of their own. */
function idsFor(editing: Editing | null): string[] {
  const hyphens = wordPattern(editing)?.exec("a-b")?.[0] === "a-b";
  return SPARE_IDS.filter((id) => id.includes("hyphen") === hyphens);
}

export class LanguageIds {
  private readonly configured = new Map<string, { facts: string; registration?: vscode.Disposable }>();
  /** If one of these is plain text again, the user chose that. */
  private readonly moved = new WeakSet<vscode.TextDocument>();

  async assign(claims: Map<vscode.TextDocument, Language>): Promise<void> {
    const wanted = this.choose(claims);
    for (const document of vscode.workspace.textDocuments) {
      const { languageId } = document;
      const id = wanted.get(document) ?? (SPARE_IDS.includes(languageId) ? PLAIN : languageId);
      const language = claims.get(document);
      if (language && (wanted.has(document) || (BUNDLED.has(id) && !hasTextMateGrammar(id)))) {
        this.configure(id, language.editing);
      }
      if (id === languageId || document.isClosed) continue;
      if (id === PLAIN) this.moved.delete(document);
      else this.moved.add(document);
      await vscode.languages.setTextDocumentLanguage(document, id);
    }
  }

  /** Documents with the same facts share an id. Those that have one choose first, and keep it if they can. */
  private choose(claims: Map<vscode.TextDocument, Language>): Map<vscode.TextDocument, string> {
    const languages = [...claims].filter(([, { name }]) => name !== CONFIGURATION);
    const placed = languages.filter(([document]) => SPARE_IDS.includes(document.languageId));
    // A project's gig.toml may give a packaged language's file to another language.
    const unplaced = languages.filter(
      ([document]) =>
        isPackagedId(document.languageId) || (document.languageId === PLAIN && !this.moved.has(document)),
    );
    const byFacts = new Map<string, string>();
    const wanted = new Map<vscode.TextDocument, string>();
    for (const [document, { name, editing }] of [...placed, ...unplaced]) {
      const packaged = packagedLanguages().find((language) => language.name === name);
      if (packaged) {
        wanted.set(document, packaged.id);
        continue;
      }
      const facts = JSON.stringify(editing);
      const free = idsFor(editing).filter((id) => ![...byFacts.values()].includes(id));
      const id = byFacts.get(facts) ?? free.find((id) => id === document.languageId) ?? free[0];
      if (!id) continue;
      byFacts.set(facts, id);
      wanted.set(document, id);
    }
    return wanted;
  }

  private configure(id: string, editing: Editing | null): void {
    const facts = JSON.stringify(editing);
    const old = this.configured.get(id);
    if (old?.facts === facts) return;
    old?.registration?.dispose();
    const registration = editing
      ? vscode.languages.setLanguageConfiguration(id, languageConfiguration(editing))
      : undefined;
    this.configured.set(id, { facts, registration });
  }
}
