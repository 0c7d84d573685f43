// A language client has one fixed document selector, but which files are ours is known only as they open.
// A selector for all files would displace other languages' folding and colours. So the client is given none,
// and its features are registered here, for just the files that the server claims.

import { randomUUID } from "node:crypto";
import type { Uri } from "vscode";
import type { DynamicFeature, LanguageClient, ServerCapabilities } from "vscode-languageclient/node";

/** The first two need no selector, so the client registers them. For the last, see typing/indentation.ts. */
const NOT_BY_FILE = new Set([
  "workspaceSymbolProvider",
  "executeCommandProvider",
  "documentOnTypeFormattingProvider",
]);

/** The providers whose request is not named after them. */
const REQUESTS: Record<string, string> = {
  color: "documentColor",
  documentFormatting: "formatting",
  documentRangeFormatting: "rangeFormatting",
  callHierarchy: "prepareCallHierarchy",
  typeHierarchy: "prepareTypeHierarchy",
};

function providers(capabilities: ServerCapabilities): [string, unknown][] {
  return Object.entries(capabilities)
    .filter(([key]) => key.endsWith("Provider") && !NOT_BY_FILE.has(key))
    .map(([key, options]) => {
      const name = key.replace(/Provider$/, "");
      return [REQUESTS[name] ?? name, options];
    });
}

/** Each feature that the server has, with its options. Text comes first, so that no request outruns it. */
function features(capabilities: ServerCapabilities): [string, object][] {
  const sync = capabilities.textDocumentSync;
  const { change, save } = typeof sync === "object" ? sync : { change: sync, save: false };
  const offered = [
    ["didOpen", true],
    ["didChange", { syncKind: change }],
    ["didSave", save],
    ...providers(capabilities),
  ] as const;
  return offered
    .filter(([, options]) => options)
    .map(([name, options]) => [`textDocument/${name}`, typeof options === "object" ? { ...options } : {}]);
}

function filterOf(uri: Uri): { scheme: string; pattern: string } {
  return { scheme: uri.scheme, pattern: uri.fsPath };
}

export class Scope {
  private id: string | undefined;
  private readonly closing = new Set<string>();

  constructor(private readonly client: LanguageClient) {}

  set(uris: Uri[]): void {
    const documentSelector = uris.map(filterOf);
    const old = this.id;
    const id = randomUUID();
    this.id = id;
    for (const [method, options] of features(this.client.initializeResult?.capabilities ?? {})) {
      // `getFeature` is typed only for one literal method at a time.
      const feature: DynamicFeature<object> = this.client.getFeature(method as never);
      feature.register({ id, registerOptions: { ...options, documentSelector } });
      if (old) feature.unregister(old);
    }
    this.setClosing(uris);
  }

  /** One for each file: on losing a registration, the client closes all its documents but the first. */
  private setClosing(uris: Uri[]): void {
    const feature = this.client.getFeature("textDocument/didClose");
    const wanted = new Map(uris.map((uri) => [uri.toString(), uri]));
    for (const [id, uri] of wanted) {
      if (!this.closing.has(id))
        feature.register({ id, registerOptions: { documentSelector: [filterOf(uri)] } });
      this.closing.add(id);
    }
    for (const id of this.closing) {
      if (wanted.has(id)) continue;
      feature.unregister(id);
      this.closing.delete(id);
    }
  }
}
