// A language's editing facts, in VS Code's terms.

import type { AutoClosingPair, LanguageConfiguration } from "vscode";
import type { Editing } from "./protocol";

const STRING_PREFIXES = ["b", "f", "r", "u", "br", "fr", "rb", "rf"];
const BEFORE_A_STRING = [..." ([{=,"];

export function wordPattern(editing: Editing | null): RegExp | undefined {
  try {
    const pattern = new RegExp(editing?.word ?? "");
    return pattern.test("") ? undefined : pattern; // VS Code refuses an empty word
  } catch {
    return undefined; // gig.toml may give one that only Python reads
  }
}

/** `begin` may be the start of a name, and `<` a comparison. */
function sureBrackets(editing: Editing): [string, string][] {
  return editing.brackets.filter(([open]) => !/[\p{L}<]/u.test(open));
}

/** Those that are closed as they open. VS Code would never type over the closer of a longer one, such as `#[`. */
export function closingBrackets(editing: Editing): [string, string][] {
  return sureBrackets(editing).filter((pair) => pair.every((mark) => mark.length === 1));
}

function closingQuotes({ quotes }: Editing): AutoClosingPair[] {
  // VS Code leaves a quote after a letter open, and would then double the one that ends `f"{x}"`.
  const starts = [
    "",
    ...BEFORE_A_STRING.flatMap((before) => STRING_PREFIXES.map((prefix) => before + prefix)),
  ];
  return quotes
    .filter((quote) => quote.length === 1)
    .flatMap((quote) => starts.map((start) => ({ open: start + quote, close: quote })));
}

export function languageConfiguration(editing: Editing): LanguageConfiguration {
  const brackets = closingBrackets(editing);
  return {
    comments: {
      lineComment: editing.line_comment ?? undefined,
      blockComment: editing.block_comment ?? undefined,
    },
    brackets: sureBrackets(editing),
    autoClosingPairs: [...brackets.map(([open, close]) => ({ open, close })), ...closingQuotes(editing)],
    wordPattern: wordPattern(editing),
  };
}
