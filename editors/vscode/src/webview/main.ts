// Inside the graph panel: lays out the server's DOT with Graphviz, and reports what the user does.

import { instance, type Viz } from "@viz-js/viz";
import type { Drawing, FromWebview, ToWebview } from "../messages";

/** In pixels a point. A graph that would not be `readable` whole scrolls, unless "Fit" is on. */
const SCALE = { readable: 0.6, scrolling: 0.85, most: 1.4 };
const MOST_UNDONE = 3;
const MARGIN = 24;

const extension = acquireVsCodeApi();
const element = <T extends HTMLElement>(id: string) => document.getElementById(id) as T;
const canvas = element("canvas");
const slider = element<HTMLInputElement>("slider");
const fit = element("fit");

let shown: Drawing | undefined;
let newest: ToWebview | undefined;

function send(message: FromWebview): void {
  extension.postMessage(message);
}

function resize(): void {
  const svg = canvas.querySelector("svg");
  if (!svg) return;
  const { width, height } = svg.viewBox.baseVal;
  const whole = Math.min(
    (canvas.offsetWidth - MARGIN) / width,
    (canvas.offsetHeight - MARGIN) / height,
    SCALE.most,
  );
  const scale = fit.ariaPressed === "true" || whole >= SCALE.readable ? whole : SCALE.scrolling;
  svg.setAttribute("width", String(width * scale));
  svg.setAttribute("height", String(height * scale));
  if (shown?.focus) svg.getElementById(shown.focus)?.scrollIntoView({ block: "nearest", inline: "center" });
}

function listUndone(captions: string[]): void {
  const more = captions.length - MOST_UNDONE;
  const rows = more > 1 ? [...captions.slice(0, MOST_UNDONE), `and ${more} more`] : captions;
  const footer = element("undone");
  footer.hidden = rows.length === 0;
  footer
    .querySelector("ul")
    ?.replaceChildren(
      ...rows.map((textContent) => Object.assign(document.createElement("li"), { textContent })),
    );
}

function notice(text: string): void {
  listUndone([]);
  shown = undefined;
  element("controls").hidden = true;
  canvas.replaceChildren(Object.assign(document.createElement("p"), { textContent: text }));
}

function draw(viz: Viz, drawing: Drawing): void {
  const isNew = drawing.dot !== shown?.dot;
  shown = drawing;
  element("controls").hidden = false;
  element("controls").classList.toggle("rule", drawing.isRule);
  element("caption").textContent = drawing.caption;
  element("count").textContent = `${drawing.step} / ${drawing.steps}`;
  element("readings").hidden = drawing.readings < 2;
  element("reading").textContent =
    `${drawing.isRule ? "Rule" : "Reading"} ${drawing.reading} / ${drawing.readings}${drawing.more ? "+" : ""}`;
  listUndone(drawing.undone);
  slider.max = String(drawing.steps);
  // An answer for an earlier step must not pull the slider from under the user's hand.
  if (!(document.hasFocus() && document.activeElement === slider)) slider.value = String(drawing.step);
  if (!isNew) return;
  const svg = viz.renderSVGElement(drawing.dot);
  for (const title of svg.querySelectorAll("title")) {
    // Graphviz's titles hold only node names, and would show as tooltips.
    title.parentElement?.setAttribute("data-nodes", title.textContent.replace("->", " "));
    title.remove();
  }
  canvas.replaceChildren(svg);
  resize();
}

function turn(by: number): void {
  if (!shown) return;
  send({ kind: "reading", reading: ((shown.reading - 1 + by + shown.readings) % shown.readings) + 1 });
}

function show(viz: Viz, message: ToWebview): void {
  try {
    if (message.kind === "drawing") draw(viz, message);
    else notice(message.text);
  } catch (error) {
    notice(`Graphviz could not draw this graph: ${error}`);
  }
}

canvas.addEventListener("click", ({ target }) => {
  const node = (target as Element).closest(".node");
  if (!node) return;
  canvas.querySelector(".selected")?.classList.remove("selected");
  node.classList.add("selected");
  send({ kind: "select", node: node.id });
});
// Coreference lines cross, so those of the node under the pointer stand out.
canvas.addEventListener("mouseover", ({ target }) => {
  const name = (target as Element).closest(".node")?.getAttribute("data-nodes") ?? "";
  for (const edge of canvas.querySelectorAll(".edge")) {
    edge.classList.toggle("traced", edge.getAttribute("data-nodes")?.split(" ").includes(name) ?? false);
  }
});
slider.addEventListener("input", () => send({ kind: "step", step: slider.valueAsNumber }));
element("previous").addEventListener("click", () => turn(-1));
element("next").addEventListener("click", () => turn(1));
fit.addEventListener("click", () => {
  fit.ariaPressed = String(fit.ariaPressed !== "true");
  resize();
});
window.addEventListener("resize", resize);

instance().then(
  (viz) => {
    window.addEventListener("message", ({ data }: MessageEvent<ToWebview>) => {
      // Keys can come faster than layout; only the newest picture is laid out.
      newest = data;
      requestAnimationFrame(() => data === newest && show(viz, data));
    });
    send({ kind: "ready" });
  },
  (error) => notice(`Graphviz could not be loaded: ${error}`),
);
