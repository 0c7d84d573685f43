// The graph panel's page. It may load the extension's own script and style sheet, and nothing else.

import { randomUUID } from "node:crypto";
import { Uri, type Webview } from "vscode";

export function page(webview: Webview, root: Uri): string {
  const nonce = randomUUID();
  const file = (path: string) => webview.asWebviewUri(Uri.joinPath(root, path));
  const policy = `default-src 'none'; script-src 'nonce-${nonce}' 'wasm-unsafe-eval'; style-src 'nonce-${nonce}'`;
  return `<!DOCTYPE html>
<html lang="en">
<head>
  <meta charset="utf-8">
  <meta http-equiv="Content-Security-Policy" content="${policy}">
  <link rel="stylesheet" nonce="${nonce}" href="${file("media/graph.css")}">
  <title>Parse Graph</title>
</head>
<body>
  <header id="controls" hidden>
    <label for="slider">Derivation</label>
    <input id="slider" type="range" min="1" max="1">
    <output id="count" for="slider"></output>
    <button id="fit" type="button" aria-pressed="false" title="Shrink the graph until all of it shows">Fit</button>
    <div id="about">
      <p id="caption"></p>
      <nav id="readings" aria-label="Readings" hidden>
        <button id="previous" type="button" aria-label="Previous reading">‹</button>
        <output id="reading"></output>
        <button id="next" type="button" aria-label="Next reading">›</button>
      </nav>
    </div>
  </header>
  <main id="canvas"></main>
  <footer id="undone" aria-live="polite" hidden><b>Undone</b><ul></ul></footer>
  <script nonce="${nonce}" src="${file("dist/webview.js")}"></script>
</body>
</html>`;
}
