// The side panel that draws the graph around the cursor. Layout happens in its webview.

import * as vscode from "vscode";
import type { FromWebview, ToWebview } from "./messages";
import { page } from "./page";
import { pictureRequest } from "./protocol";
import type { Server } from "./server";
import type { Typist } from "./typing/typist";

export const PANEL_TYPE = "gig.graph";
const SAME_KEY_MS = 20;
/** The readings are counted only once the keys pause. */
const QUIET_MS = 150;

function theme(): "light" | "dark" {
  const { Light, HighContrastLight } = vscode.ColorThemeKind;
  return [Light, HighContrastLight].includes(vscode.window.activeColorTheme.kind) ? "light" : "dark";
}

/** The last node in the picture that starts at or before the position, and is the smallest such. */
function nodeNear(ranges: Map<string, vscode.Range>, position: vscode.Position): string | undefined {
  const before = [...ranges].filter(([, range]) => range.start.isBeforeOrEqual(position));
  return before.sort(([, a], [, b]) => b.start.compareTo(a.start) || a.end.compareTo(b.end))[0]?.[0];
}

export class GraphPanel {
  private static open: GraphPanel | undefined;

  private editor: vscode.TextEditor | undefined;
  private position = new vscode.Position(0, 0);
  /** The slider's step, until the text or the cursor changes. */
  private step: number | undefined;
  /** The reading chosen, likewise. */
  private reading: number | undefined;
  private quiet: NodeJS.Timeout | undefined;
  private ranges = new Map<string, vscode.Range>();
  /** The selection that a click made. The picture stays as it is for that one. */
  private clicked: vscode.Selection | undefined;
  private timer: NodeJS.Timeout | undefined;
  private request: vscode.CancellationTokenSource | undefined;

  static show(server: Server, typist: Typist, root: vscode.Uri): void {
    if (GraphPanel.open) {
      GraphPanel.open.panel.reveal(undefined, true);
    } else {
      const where = { viewColumn: vscode.ViewColumn.Beside, preserveFocus: true };
      GraphPanel.adopt(
        vscode.window.createWebviewPanel(PANEL_TYPE, "Parse Graph", where),
        server,
        typist,
        root,
      );
    }
  }

  static adopt(panel: vscode.WebviewPanel, server: Server, typist: Typist, root: vscode.Uri): void {
    GraphPanel.open?.panel.dispose();
    GraphPanel.open = new GraphPanel(panel, server, typist, root);
  }

  private constructor(
    private readonly panel: vscode.WebviewPanel,
    private readonly server: Server,
    private readonly typist: Typist,
    root: vscode.Uri,
  ) {
    const isFollowed = (uri: vscode.Uri) => uri.toString() === this.editor?.document.uri.toString();
    const listeners = vscode.Disposable.from(
      panel.webview.onDidReceiveMessage((message: FromWebview) => this.receive(message)),
      vscode.window.onDidChangeActiveTextEditor(() => this.chooseEditor() && this.follow()),
      server.onDidChangeLanguages(() => (this.chooseEditor() ? this.follow() : this.draw())),
      vscode.window.onDidChangeTextEditorSelection(({ textEditor }) => {
        if (textEditor === this.editor && !this.clicked?.isEqual(textEditor.selection)) this.followSoon();
      }),
      vscode.workspace.onDidChangeTextDocument(
        ({ document }) => isFollowed(document.uri) && this.followSoon(),
      ),
      // This stands for a change of grammar.
      server.onDidPublishDiagnostics(({ uri }) => isFollowed(vscode.Uri.parse(uri)) && this.draw()),
      vscode.window.onDidChangeActiveColorTheme(() => this.draw()),
    );
    panel.onDidDispose(() => {
      listeners.dispose();
      clearTimeout(this.quiet);
      this.request?.cancel();
      GraphPanel.open = undefined;
    });
    this.chooseEditor();
    panel.webview.options = {
      enableScripts: true,
      localResourceRoots: ["dist", "media"].map((folder) => vscode.Uri.joinPath(root, folder)),
    };
    panel.webview.html = page(panel.webview, root);
  }

  /** Prefer the active editor, then the one followed so far. Returns whether the choice is new. */
  private chooseEditor(): boolean {
    const { activeTextEditor, visibleTextEditors } = vscode.window;
    const before = this.editor;
    const choices = [activeTextEditor, before, ...visibleTextEditors];
    this.editor = choices.find(
      (editor) => editor && !editor.document.isClosed && this.server.languageOf(editor.document),
    );
    return this.editor !== before;
  }

  /** One key changes both the text and the cursor, and the language client must send the change first. */
  private followSoon(): void {
    clearTimeout(this.quiet);
    this.reading = undefined;
    this.timer ??= setTimeout(() => {
      this.timer = undefined;
      this.follow();
    }, SAME_KEY_MS);
  }

  private follow(): void {
    if (this.editor) this.position = this.typist.meant(this.editor.document, this.editor.selection.active);
    this.step = undefined;
    this.reading = undefined;
    this.clicked = undefined;
    void this.draw();
    clearTimeout(this.quiet);
    this.quiet = setTimeout(() => this.showReading(1), QUIET_MS);
  }

  private showReading(reading: number): void {
    this.reading = reading;
    void this.draw();
  }

  private async receive(message: FromWebview): Promise<void> {
    if (message.kind === "ready") {
      this.follow();
    } else if (message.kind === "step") {
      this.step = message.step;
      await this.draw();
    } else if (message.kind === "reading") {
      this.showReading(message.reading);
    } else {
      const range = this.ranges.get(message.node);
      if (!range || !this.editor) return;
      this.clicked = new vscode.Selection(range.start, range.end);
      await vscode.window.showTextDocument(this.editor.document, {
        viewColumn: this.editor.viewColumn,
        selection: range,
      });
    }
  }

  private post(message: ToWebview): void {
    void this.panel.webview.postMessage(message);
  }

  private async draw(): Promise<void> {
    this.request?.cancel();
    if (GraphPanel.open !== this || !this.panel.visible) return; // its webview says "ready" when it is shown again
    const client = this.server.client;
    if (!client || !this.editor) {
      this.post({ kind: "notice", text: "Open a file that a gig.toml or a bundled grammar claims." });
      return;
    }
    this.request = new vscode.CancellationTokenSource();
    const { token } = this.request;
    const where = client.code2ProtocolConverter.asTextDocumentPositionParams(
      this.editor.document,
      this.position,
    );
    try {
      const picture = await client.sendRequest(
        pictureRequest,
        { ...where, theme: theme(), step: this.step, reading: this.reading },
        token,
      );
      if (token.isCancellationRequested) return;
      if (!picture) return this.post({ kind: "notice", text: "Nothing to draw here yet." });
      const { dot, ranges, step, steps, caption, undone, reading = 1, readings = 1, more = false } = picture;
      this.ranges = new Map(
        Object.entries(ranges).map(([node, range]) => [node, client.protocol2CodeConverter.asRange(range)]),
      );
      this.post({
        kind: "drawing",
        dot,
        isRule: picture.kind === "rule",
        focus: nodeNear(this.ranges, this.position),
        step,
        steps,
        caption,
        undone,
        reading,
        readings,
        more,
      });
    } catch (error) {
      // A change that overtakes a request is followed by another.
      if (!token.isCancellationRequested && this.timer === undefined)
        this.post({ kind: "notice", text: `No graph: ${(error as Error).message}` });
    }
  }
}
