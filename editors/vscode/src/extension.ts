import * as vscode from "vscode";
import { GraphPanel, PANEL_TYPE } from "./panel";
import { Server } from "./server";
import { Structure, toggleStructure } from "./structure";
import { watchClaims } from "./watch";

let running: Server | undefined;

export function activate({ subscriptions, extensionUri }: vscode.ExtensionContext): void {
  const server = new Server();
  running = server;
  subscriptions.push(
    new Structure(server),
    watchClaims(server),
    vscode.commands.registerCommand("gig.showGraph", () => GraphPanel.show(server, extensionUri)),
    vscode.commands.registerCommand("gig.toggleStructure", toggleStructure),
    vscode.commands.registerCommand("gig.restartServer", () => server.restart()),
    vscode.window.registerWebviewPanelSerializer(PANEL_TYPE, {
      deserializeWebviewPanel: async (panel) => GraphPanel.adopt(panel, server, extensionUri),
    }),
  );
}

export async function deactivate(): Promise<void> {
  await running?.stop();
}
