// What `gig-lsp package` writes, read by the libraries that VS Code and the Marketplace's own tool use.

import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { readdirSync, readFileSync } from "node:fs";
import { createRequire } from "node:module";
import * as path from "node:path";
import { test } from "node:test";
import oniguruma from "vscode-oniguruma";
import textmate from "vscode-textmate";
import { AWKWARD, CORPUS, EDITOR_TESTS, INTERPRETER, packaged, WITHOUT_CORPUS } from "./languages.mts";

const require = createRequire(import.meta.url);
const { readVSIXPackage, readZip } = require("@vscode/vsce/out/zip");
const { validateManifestForPackaging } = require("@vscode/vsce/out/package");
await oniguruma.loadWASM(readFileSync(require.resolve("vscode-oniguruma/release/onig.wasm")));

const SCOPES: Record<string, string> = {
  none: "source",
  keyword: "keyword.control",
  operator: "keyword.operator",
  number: "constant.numeric",
  regexp: "constant.regexp",
  property: "variable.other.property",
  type: "entity.name.type",
  macro: "entity.name.function.preprocessor",
  decorator: "entity.name.function.decorator",
};

async function grammarIn(vsix: string): Promise<textmate.IGrammar> {
  const [data] = (await readZip(vsix, (name: string) => name.endsWith("/language.tmlanguage.json"))).values();
  const onigLib = Promise.resolve({
    createOnigScanner: oniguruma.createOnigScanner,
    createOnigString: oniguruma.createOnigString,
  });
  return new textmate.Registry({ onigLib, loadGrammar: async () => null }).addGrammar(JSON.parse(data));
}

/** The innermost scope of each character. */
function scopes(grammar: textmate.IGrammar, text: string): string[] {
  let stack = textmate.INITIAL;
  return text.split("\n").flatMap((line) => {
    const { tokens, ruleStack } = grammar.tokenizeLine(line, stack);
    stack = ruleStack;
    const found = tokens.flatMap(({ startIndex, endIndex, scopes }) =>
      Array.from(line.slice(startIndex, endIndex), () => scopes.at(-1) ?? ""),
    );
    return [...found, ""];
  });
}

/** For each character that is not blank, whether the grammar gives it the colour that the server does. */
async function agreement(vsix: string, files: string[]): Promise<boolean[]> {
  const grammar = await grammarIn(vsix);
  const script = [path.join(EDITOR_TESTS, "colored.py"), ...files];
  const colored: [string, string[]][] = JSON.parse(
    execFileSync(INTERPRETER, script, { encoding: "utf8", maxBuffer: 1 << 28 }),
  );
  return colored.flatMap(([text, colors]) => {
    const found = scopes(grammar, text);
    return [...text].flatMap((character, at) => {
      const color = colors[at] ?? "";
      return character.trim() ? [Boolean(found[at]?.startsWith(SCOPES[color] ?? color))] : [];
    });
  });
}

void test("an awkward language has the server's colours, and a manifest that vsce accepts", async () => {
  const vsix = packaged(AWKWARD.folder, AWKWARD.name);
  const agreed = await agreement(vsix, [path.join(AWKWARD.folder, "a.odd")]);
  assert.ok(agreed.length > 200);
  assert.equal(agreed.indexOf(false), -1);

  const { manifest, xmlManifest } = await readVSIXPackage(vsix);
  validateManifestForPackaging(manifest);
  const [metadata] = xmlManifest.PackageManifest.Metadata;
  assert.deepEqual([metadata.Identity[0].$.Id, ...metadata.DisplayName], [manifest.name, AWKWARD.name]);
});

void test("real languages have nearly the server's colours", { skip: WITHOUT_CORPUS }, async (context) => {
  for (const name of readdirSync(CORPUS ?? "")) {
    const folder = path.join(CORPUS ?? "", name);
    const samples = readdirSync(path.join(folder, "samples")).map((file) =>
      path.join(folder, "samples", file),
    );
    const agreed = await agreement(packaged(folder, name), samples);
    const share = agreed.filter(Boolean).length / agreed.length;
    context.diagnostic(`${name}: ${(100 * share).toFixed(1)}% of ${agreed.length} characters`);
    assert.ok(share > 0.8, name);
  }
});
