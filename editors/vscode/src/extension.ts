import * as vscode from "vscode";
import { openExample } from "./example";
import { offerInTerminals } from "./executable";
import { yieldToNeighbors } from "./neighbors";
import { GraphPanel, PANEL_TYPE } from "./panel";
import { confirmRenames } from "./rename";
import { Server } from "./server";
import { showStatus } from "./status";
import { Calm } from "./typing/calm";
import { guardEnter } from "./typing/enter";
import { Indentation } from "./typing/indentation";
import { Pairs } from "./typing/pairs";
import { Structure, toggleStructure } from "./typing/structure";
import { Typist } from "./typing/typist";
import { useGrammar } from "./useGrammar";
import { watchClaims } from "./watch";

let running: Server | undefined;

export function activate(context: vscode.ExtensionContext): void {
  const { subscriptions, extensionUri } = context;
  offerInTerminals(context.environmentVariableCollection);
  const server = new Server();
  running = server;
  const typist = new Typist(server);
  const indentation = new Indentation(server, typist);
  yieldToNeighbors(server);
  confirmRenames(server);
  guardEnter(server, typist);
  subscriptions.push(
    typist,
    indentation,
    new Calm(server, typist, indentation),
    new Structure(server, typist),
    new Pairs(server, typist),
    showStatus(server),
    watchClaims(server),
    vscode.commands.registerCommand("gig.showGraph", () => GraphPanel.show(server, typist, extensionUri)),
    vscode.commands.registerCommand("gig.toggleStructure", toggleStructure),
    vscode.commands.registerCommand("gig.restartServer", () => server.restart()),
    vscode.commands.registerCommand("gig.useGrammar", (clicked) => useGrammar(server, clicked)),
    vscode.commands.registerCommand("gig.openExample", () => openExample(extensionUri)),
    vscode.window.registerWebviewPanelSerializer(PANEL_TYPE, {
      deserializeWebviewPanel: async (panel) => GraphPanel.adopt(panel, server, typist, extensionUri),
    }),
  );
}

export async function deactivate(): Promise<void> {
  await running?.stop();
}
