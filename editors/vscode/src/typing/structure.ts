// Shows the structure at the cursor, and what is still missing there, for as long as a line is being typed.
// What shows stays until the next answer replaces it, so nothing blinks.

import * as vscode from "vscode";
import { type LanguageClient, MarkupContent } from "vscode-languageclient/node";
import { glanceRequest, type Language, structureRequest } from "../protocol";
import type { Server } from "../server";
import { columnsInView } from "./room";
import { treeBox } from "./treeBox";
import type { Typist } from "./typist";

type Style = "tree" | "line" | "off";

const SWITCH = "structureWhileTyping";
const STYLE = "structureStyle";
/** In these a hover explains a name, and shows no structure. */
const DEFINITIONS = new Set(["gig", "lark", "gig-config"]);
/** One key changes both the text and the cursor, and the client must send the change first. */
const SAME_KEY_MS = 20;
const CODE_BLOCK = /^(`{3,}).*\n([\s\S]*?)\n\1$/m;
const THEN = " › ";
const GAP = "\u00a0".repeat(4);

/** The innermost phrases matter most, and the editor's edge would cut just those. */
function pathWithin(columns: number, path: string[]): string {
  let shown = path;
  for (let count = path.length - 1; count > 0 && shown.join(THEN).length > columns; count--) {
    shown = ["…", ...path.slice(-count)];
  }
  return shown.join(THEN);
}

function styleOf(document: vscode.TextDocument, { name, notation }: Language): Style {
  const settings = vscode.workspace.getConfiguration("gig", document);
  if (!settings.get(SWITCH) || DEFINITIONS.has(name)) return "off";
  const style = settings.get<Style | "auto">(STYLE, "auto");
  if (style !== "auto") return style;
  return notation === "gig" ? "tree" : "line";
}

export class Structure implements vscode.Disposable {
  private readonly lineEnd = vscode.window.createTextEditorDecorationType({
    after: { color: new vscode.ThemeColor("editorInlayHint.foreground"), margin: "0 0 0 1ch" },
  });
  private readonly box = vscode.window.createTextEditorDecorationType({
    rangeBehavior: vscode.DecorationRangeBehavior.ClosedClosed,
  });
  private readonly listeners: vscode.Disposable;
  private timer: NodeJS.Timeout | undefined;
  private request: vscode.CancellationTokenSource | undefined;

  constructor(
    private readonly server: Server,
    private readonly typist: Typist,
  ) {
    server.middleware.provideHover = (document, position, token, next) =>
      next(document, typist.meant(document, position), token);
    this.listeners = vscode.Disposable.from(
      this.lineEnd,
      this.box,
      typist.onDidEdit(() => this.showSoon()),
      typist.onDidLeave(({ editor }) => this.draw(editor, 0, "", [])),
      vscode.window.onDidChangeTextEditorSelection(() => this.showSoon()),
      vscode.workspace.onDidChangeConfiguration(() => this.showSoon()),
      server.onDidChangeLanguages(() => this.showSoon()),
    );
  }

  dispose(): void {
    clearTimeout(this.timer);
    this.listeners.dispose();
  }

  private showSoon(): void {
    this.request?.cancel();
    this.timer ??= setTimeout(() => {
      this.timer = undefined;
      this.request = new vscode.CancellationTokenSource();
      const { token } = this.request;
      this.show(token).catch((error) => token.isCancellationRequested || this.server.log.debug(error));
    }, SAME_KEY_MS);
  }

  private async show(token: vscode.CancellationToken): Promise<void> {
    if (!this.typist.latest) return;
    const { editor, line } = this.typist.latest;
    const { document, selection } = editor;
    const client = this.server.client;
    const language = this.server.languageOf(document);
    if (!client || !language || selection.active.line !== line) return this.draw(editor, line, "", []);

    const style = styleOf(document, language);
    const where = client.code2ProtocolConverter.asTextDocumentPositionParams(document, selection.active);
    const [structure, tree] = await Promise.all([
      client.sendRequest(structureRequest, where, token),
      style === "tree" ? this.tree(client, editor, token) : [],
    ]);
    if (token.isCancellationRequested || !this.typist.latest) return;
    if (!structure) return this.draw(editor, line, "", []);
    const wantsHints =
      style !== "off" ||
      vscode.workspace.getConfiguration("editor", document).get("inlayHints.enabled") !== "off";
    const missing = wantsHints ? structure.missing.join(" ") : "";
    if (style === "line") {
      const room = columnsInView() - document.lineAt(line).text.length - missing.length - GAP.length;
      this.draw(editor, line, missing + GAP + pathWithin(room, structure.path), []);
    } else {
      const path = structure.path.join(THEN);
      this.draw(editor, line, missing, tree.length === 0 || tree[0] === path ? tree : [path, ...tree]);
    }
  }

  private async tree(
    client: LanguageClient,
    { document, selection }: vscode.TextEditor,
    token: vscode.CancellationToken,
  ): Promise<string[]> {
    const position = this.typist.meant(document, selection.active);
    const where = client.code2ProtocolConverter.asTextDocumentPositionParams(document, position);
    const contents = (await client.sendRequest(glanceRequest, where, token))?.contents;
    return (MarkupContent.is(contents) && CODE_BLOCK.exec(contents.value)?.[2]?.split("\n")) || [];
  }

  private draw(editor: vscode.TextEditor, line: number, contentText: string, rows: string[]): void {
    // Past any text, so that it lands at the end even if more keys get there first.
    const end = new vscode.Position(line, 2 ** 30);
    const lineEnd = { range: new vscode.Range(end, end), renderOptions: { after: { contentText } } };
    editor.setDecorations(this.lineEnd, contentText.trim() ? [lineEnd] : []);
    editor.setDecorations(this.box, rows.length > 0 ? [treeBox(editor, line, rows)] : []);
  }
}

export async function toggleStructure(): Promise<void> {
  const settings = vscode.workspace.getConfiguration("gig", vscode.window.activeTextEditor?.document);
  const update = (name: string, value: unknown) =>
    settings.update(name, value, settings.inspect(name)?.workspaceValue === undefined);
  const hasNoStyle = settings.get(STYLE) === "off";
  const wanted = hasNoStyle || !settings.get(SWITCH);
  if (hasNoStyle) await update(STYLE, "auto");
  await update(SWITCH, wanted);
  vscode.window.setStatusBarMessage(`Structure while typing is ${wanted ? "on" : "off"}.`, 4000);
}
