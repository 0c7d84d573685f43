// What the server offers beyond standard LSP: see docs/protocol.md.

import {
  NotificationType0,
  type Range,
  RequestType,
  type TextDocumentIdentifier,
  type TextDocumentPositionParams,
} from "vscode-languageclient/node";

export interface PictureParams extends TextDocumentPositionParams {
  theme: "light" | "dark";
  step?: number;
}

export interface Picture {
  dot: string;
  ranges: Record<string, Range>;
  step: number;
  steps: number;
  caption: string;
}

export const pictureRequest = new RequestType<PictureParams, Picture | null, void>("gig/picture");

export const languageRequest = new RequestType<
  { textDocument: TextDocumentIdentifier },
  { name: string } | null,
  void
>("gig/language");

export const languagesChanged = new NotificationType0("gig/languagesChanged");
