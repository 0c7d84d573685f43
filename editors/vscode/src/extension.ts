import * as vscode from "vscode";
import { yieldToNeighbors } from "./neighbors";
import { GraphPanel, PANEL_TYPE } from "./panel";
import { Server } from "./server";
import { showStatus } from "./status";
import { Calm } from "./typing/calm";
import { guardEnter } from "./typing/enter";
import { Indentation } from "./typing/indentation";
import { Pairs } from "./typing/pairs";
import { Structure, toggleStructure } from "./typing/structure";
import { Typist } from "./typing/typist";
import { watchClaims } from "./watch";

let running: Server | undefined;

export function activate({ subscriptions, extensionUri }: vscode.ExtensionContext): void {
  const server = new Server();
  running = server;
  const typist = new Typist(server);
  const indentation = new Indentation(server, typist);
  yieldToNeighbors(server);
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
    vscode.window.registerWebviewPanelSerializer(PANEL_TYPE, {
      deserializeWebviewPanel: async (panel) => GraphPanel.adopt(panel, server, typist, extensionUri),
    }),
  );
}

export async function deactivate(): Promise<void> {
  await running?.stop();
}
