// Runs one server when a file needs it, and keeps it attached to just the files that it claims.

import { homedir } from "node:os";
import * as vscode from "vscode";
import {
  ErrorAction,
  type ErrorHandler,
  LanguageClient,
  type Middleware,
  PublishDiagnosticsNotification,
  type PublishDiagnosticsParams,
  State,
} from "vscode-languageclient/node";
import { findExecutable, HOW_TO_INSTALL, NotFound } from "./executable";
import { LanguageIds } from "./languageIds";
import { BUNDLED } from "./manifest";
import { packagedEnding, packagedLanguages } from "./packages";
import { mayBeClaimed } from "./project";
import { type Language, languageRequest, languagesChanged } from "./protocol";
import { Scope } from "./scope";

type Claims = Map<vscode.TextDocument, Language>;

export type ServerState = "unneeded" | "starting" | "running" | "stopped";

const STATES: Record<State, ServerState> = {
  [State.Starting]: "starting",
  [State.Running]: "running",
  [State.StartFailed]: "stopped",
  [State.Stopped]: "stopped",
};

function openDocuments(): vscode.TextDocument[] {
  return vscode.workspace.textDocuments.filter(
    ({ uri }) => uri.scheme === "file" || uri.scheme === "untitled",
  );
}

class Client extends LanguageClient {
  /** Keys typed just after a crash cannot be sent. The usual handler then gives up, and never restarts. */
  override createDefaultErrorHandler(mostRestarts?: number): ErrorHandler {
    const usual = super.createDefaultErrorHandler(mostRestarts);
    return {
      error: (error, message, count) =>
        /EPIPE|stream was destroyed/.test(error.message)
          ? { action: ErrorAction.Continue, handled: true }
          : usual.error(error, message, count),
      closed: () => usual.closed(),
    };
  }
}

export class Server {
  /** Read at each request, so it may be filled in later. */
  readonly middleware: Middleware = {};
  private readonly changed = new vscode.EventEmitter<void>();
  /** Fires when a document may have gained, lost or changed its language, and when `state` changes. */
  readonly onDidChangeLanguages = this.changed.event;
  private readonly published = new vscode.EventEmitter<PublishDiagnosticsParams>();
  /** In place of the client's own handling, which drops the version. */
  readonly onDidPublishDiagnostics = this.published.event;
  private readonly ids = new LanguageIds();
  readonly log = vscode.window.createOutputChannel("GIG", { log: true });
  private running: { client: LanguageClient; scope: Scope } | undefined;
  private claims: Claims = new Map();
  /** It is not started again by itself once "stopped", so a missing server is reported once. */
  state: ServerState = "unneeded";
  private queue = Promise.resolve();
  private reviewQueued = false;

  /** The client, if it is running. */
  get client(): LanguageClient | undefined {
    return this.running?.client.isRunning() ? this.running.client : undefined;
  }

  languageOf(document: vscode.TextDocument): Language | undefined {
    return this.claims.get(document);
  }

  /** Ask again which open documents are claimed. */
  review(): void {
    if (this.reviewQueued) return;
    this.reviewQueued = true;
    void this.inTurn(async () => {
      this.reviewQueued = false;
      if (
        this.state === "unneeded" &&
        (await Promise.all(openDocuments().map(mayBeClaimed))).includes(true)
      ) {
        await this.start();
      }
      const client = this.client;
      if (!client && this.state !== "unneeded") return;
      const claims: Claims = client ? await this.ask(client) : new Map();
      // First, because a new id closes the document and opens it again.
      await this.ids.assign(claims);
      if (client === this.client) this.settle(claims);
    });
  }

  async restart(): Promise<void> {
    await this.stop();
    this.review();
  }

  stop(): Promise<void> {
    return this.inTurn(async () => {
      const client = this.running?.client;
      this.running = undefined;
      this.state = "unneeded";
      this.settle(new Map());
      if (client?.isRunning()) await client.dispose();
    });
  }

  private inTurn(work: () => Promise<void>): Promise<void> {
    this.queue = this.queue.then(work).catch((error) => this.log.error(error));
    return this.queue;
  }

  private enter(state: ServerState): void {
    this.state = state;
    this.changed.fire();
  }

  private async start(): Promise<void> {
    this.enter("starting");
    try {
      const command = findExecutable();
      const args = ["serve", ...packagedLanguages().flatMap(({ config }) => ["--config", config])];
      this.log.info(`Starting ${[command, ...args].join(" ")}`);
      // Not in the workspace, where a version manager's shim would look for what to run.
      const client = new Client(
        "gig",
        "GIG",
        { command, args, options: { cwd: homedir() } },
        { outputChannel: this.log, middleware: this.middleware },
      );
      client.onNotification(languagesChanged, () => this.review());
      client.onNotification(PublishDiagnosticsNotification.type, (params) => this.published.fire(params));
      client.onDidChangeState(({ newState }) => {
        // After a crash the client starts the server again, having forgotten every registration.
        if (this.running?.client !== client) return;
        this.enter(STATES[newState]);
        if (newState === State.Running) return this.review();
        this.running = undefined;
        this.settle(new Map());
        this.running = { client, scope: new Scope(client) };
      });
      await client.start();
      this.running = { client, scope: new Scope(client) };
      this.enter("running");
    } catch (error) {
      this.enter("stopped");
      if (!(error instanceof NotFound)) throw error; // the client has told the user
      void this.explain(error);
    }
  }

  private async explain(error: NotFound): Promise<void> {
    const choice = await vscode.window.showErrorMessage(
      `${error.message} ${HOW_TO_INSTALL}`,
      "Try Again",
      "Set Path",
    );
    if (choice === "Try Again") await this.restart();
    if (choice === "Set Path")
      await vscode.commands.executeCommand("workbench.action.openSettings", "gig.server.path");
  }

  private async ask(client: LanguageClient): Promise<Claims> {
    const claims: Claims = new Map();
    await Promise.all(
      openDocuments().map(async (document) => {
        // Without a name, a document has the language that the user picked for it.
        const { isUntitled, languageId } = document;
        const ending = (isUntitled && (BUNDLED.get(languageId) ?? packagedEnding(languageId))) || "";
        const uri = client.code2ProtocolConverter.asUri(document.uri) + ending;
        const language = await client.sendRequest(languageRequest, { textDocument: { uri } });
        if (language) claims.set(document, language);
      }),
    );
    return claims;
  }

  private settle(claims: Claims): void {
    const lost = [...this.claims.keys()].filter((document) => !claims.has(document));
    if (lost.length > 0 || claims.size !== this.claims.size) {
      const uris = [...claims.keys()].map((document) => document.uri);
      this.running?.scope.set(uris);
      void vscode.commands.executeCommand(
        "setContext",
        "gig.claimedPaths",
        uris.map((uri) => uri.fsPath),
      );
    }
    this.claims = claims;
    this.changed.fire();
  }
}
