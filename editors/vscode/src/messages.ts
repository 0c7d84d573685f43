// What the extension and the graph's webview say to each other.

export interface Drawing {
  kind: "drawing";
  dot: string;
  /** A rule has no derivation, and its "readings" are the rules that one use of a template gives. */
  isRule: boolean;
  /** The node to keep in view. */
  focus: string | undefined;
  step: number;
  steps: number;
  caption: string;
  /** What the latest edit undid, newest first. */
  undone: string[];
  reading: number;
  readings: number;
  /** Whether there may be readings beyond those. */
  more: boolean;
}

export type ToWebview = Drawing | { kind: "notice"; text: string };

export type FromWebview =
  | { kind: "ready" }
  | { kind: "select"; node: string }
  | { kind: "step"; step: number }
  | { kind: "reading"; reading: number };
