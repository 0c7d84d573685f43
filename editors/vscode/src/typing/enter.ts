// Keeps Enter from accepting a completion that nobody chose.
//
// Under our own language ids, a default setting opens the list with nothing selected. Another extension's
// settings are not ours to change, so there the key bindings in package.json do it, while this context holds.
// The arrow keys end it with `_setContext`, which unlike `setContext` cannot be overtaken by the next key.

import * as vscode from "vscode";
import { isOwnId } from "../manifest";
import type { Server } from "../server";
import type { Typist } from "./typist";

export function guardEnter(server: Server, typist: Typist): void {
  server.middleware.provideCompletionItem = async (document, position, context, token, next) => {
    const list = await next(document, position, context, token);
    if (token.isCancellationRequested) return list;
    const hasItems = Boolean((Array.isArray(list) ? list : list?.items)?.length);
    const nothingChosen = hasItems && !isOwnId(document.languageId) && typist.lineIn(document) !== undefined;
    await vscode.commands.executeCommand("setContext", "gig.nothingChosen", nothingChosen);
    return list;
  };
}
