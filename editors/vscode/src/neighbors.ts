// Keeps what VS Code and other extensions give a document: colours, folding and highlighted words.

import * as vscode from "vscode";
import { isOwnId } from "./manifest";
import { isPackagedId } from "./packages";
import { editorColors } from "./protocol";
import type { Server } from "./server";

function contributed(point: "grammars" | "languages"): { id?: string; language?: string }[] {
  return vscode.extensions.all.flatMap(({ packageJSON }) => packageJSON.contributes?.[point] ?? []);
}

export function hasTextMateGrammar(id: string): boolean {
  return contributed("grammars").some(({ language }) => language === id);
}

function isColored(id: string): boolean {
  // A packaged language's TextMate grammar only stands in until the server's colours come.
  if (id === "plaintext" || isPackagedId(id)) return false;
  // An extension that runs on the other side of a remote window cannot be seen. Most come with colours.
  const isUnseen = !isOwnId(id) && !contributed("languages").some((language) => language.id === id);
  return isUnseen || hasTextMateGrammar(id);
}

export function yieldToNeighbors(server: Server): void {
  const { middleware } = server;
  middleware.didOpen = async (document, next) => {
    const client = server.client;
    const textDocument = client?.code2ProtocolConverter.asTextDocumentIdentifier(document);
    const colored = isColored(document.languageId);
    // Both at once, or an edit could be sent between them.
    await Promise.all([
      textDocument && client?.sendNotification(editorColors, { textDocument, colored }),
      next(document),
    ]);
  };

  // VS Code takes an empty answer as final. Given none, it asks the next provider, or goes by the text.
  middleware.provideDocumentHighlights = async (document, position, token, next) => {
    const highlights = await next(document, position, token);
    return highlights?.length ? highlights : undefined;
  };
  middleware.provideFoldingRanges = async (document, context, token, next) => {
    const folds = await next(document, context, token);
    return folds?.length ? folds : undefined;
  };
  middleware.provideDocumentSemanticTokens = async (document, token, next) => {
    const tokens = await next(document, token);
    return tokens?.data.length ? tokens : undefined;
  };
  middleware.provideDocumentRangeSemanticTokens = async (document, range, token, next) => {
    const tokens = await next(document, range, token);
    return tokens?.data.length ? tokens : undefined;
  };
}
