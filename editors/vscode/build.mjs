import { copyFile, mkdir } from "node:fs/promises";
import { build } from "esbuild";

const shared = { bundle: true, minify: true, legalComments: "eof", target: "es2022", logLevel: "warning" };

await mkdir("dist", { recursive: true });
await Promise.all([
  copyFile("../../examples/sums.arith", "dist/sums.arith"),
  copyFile("../../docs/images/vscode.png", "dist/vscode.png"),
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
