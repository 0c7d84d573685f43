// What the server offers beyond standard LSP: see docs/protocol.md.

import {
  type Hover,
  NotificationType,
  NotificationType0,
  type Range,
  RequestType,
  type TextDocumentIdentifier,
  type TextDocumentPositionParams,
} from "vscode-languageclient/node";

export interface PictureParams extends TextDocumentPositionParams {
  theme: "light" | "dark";
  step?: number;
  reading?: number;
}

export interface Picture {
  kind: "graph" | "rule";
  dot: string;
  ranges: Record<string, Range>;
  step: number;
  steps: number;
  caption: string;
  undone: string[];
  /** These three come only if a reading was asked for. */
  reading?: number;
  readings?: number;
  more?: boolean;
}

export const pictureRequest = new RequestType<PictureParams, Picture | null, void>("gig/picture");

export interface Editing {
  line_comment: string | null;
  block_comment: [string, string] | null;
  brackets: [string, string][];
  quotes: string[];
  word: string | null;
}

export interface Language {
  name: string;
  /** Null for a configuration, and for a grammar that does not load. */
  notation: "gig" | "lark" | null;
  editing: Editing | null;
}

/** The name under which the server claims its own configuration. */
export const CONFIGURATION = "gig-config";

export const languageRequest = new RequestType<
  { textDocument: TextDocumentIdentifier },
  Language | null,
  void
>("gig/language");

export interface Structure {
  path: string[];
  missing: string[];
}

export const structureRequest = new RequestType<TextDocumentPositionParams, Structure | null, void>(
  "gig/structure",
);

export const glanceRequest = new RequestType<TextDocumentPositionParams, Hover | null, void>("gig/glance");

export const editorColors = new NotificationType<{ textDocument: TextDocumentIdentifier; colored: boolean }>(
  "gig/editorColors",
);

export const languagesChanged = new NotificationType0("gig/languagesChanged");
