import { copyFile } from "node:fs/promises";
import { build } from "esbuild";

const shared = { bundle: true, minify: true, legalComments: "eof", target: "es2022", logLevel: "warning" };

await Promise.all([
  copyFile("../../LICENSE", "LICENSE.txt"),
  build({
    ...shared,
    entryPoints: ["src/extension.ts"],
    outfile: "dist/extension.js",
    platform: "node",
    external: ["vscode"],
  }),
  build({ ...shared, entryPoints: ["src/webview/main.ts"], outfile: "dist/webview.js", format: "iife" }),
]);
