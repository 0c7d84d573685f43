import { window } from "vscode";

/** How many columns the editor probably shows. VS Code does not say, but it says how many groups share the window. */
export function columnsInView(): number {
  return window.tabGroups.all.length > 1 ? 56 : 88;
}
