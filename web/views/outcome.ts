/** The banner that says how the run ended, or that a kind has died out of one that goes on. */

import type { App } from "../app.ts";
import { formatNumber } from "../chart/format.ts";
import { evacuationFigures, isEvacuation } from "../evacuation/card.ts";
import type { Store } from "../state.ts";
import { button, byId, element, fill } from "../ui/dom.ts";
import { icon } from "../ui/icons.ts";
import { glyphTurns } from "../world/glyphs.ts";
import { randomSeed } from "./controls.ts";
import type { SetupForm } from "./form.ts";

/** Gives a function that names a kind of mover which the run began with, and now has none of. */
function watchExtinction(store: Store): () => string | undefined {
  let first: number[] | undefined;
  store.on("world", () => {
    first = undefined;
  });
  return () => {
    const { frame, world, history } = store;
    first ??= frame?.counts;
    // One who joins late has only the history to go by.
    const counted = (kind: string) =>
      world?.model.metrics.find((metric) => metric.kind === kind)?.name ?? "";
    const began = (name: string, i: number) =>
      first?.[i] || history.metrics.get(counted(name))?.[0];
    return world?.model.kinds.find(
      ({ name, glyph }, i) => frame?.counts[i] === 0 && glyphTurns(glyph) && began(name, i),
    )?.name;
  };
}

export function mountOutcome(app: App, form: SetupForm, openReport: () => void): void {
  const { store } = app;
  const holder = byId("outcome");
  let shown: string | null = null;

  const again = async () => {
    if (await form.restart({ set: { seed: randomSeed() } })) await app.ask({ type: "start" });
  };
  const banner = (sentence: string, detail: string) =>
    element(
      "div",
      { class: "banner plate" },
      element("div", {}, element("h2", {}, sentence), element("p", { class: "note" }, detail)),
      store.canControl && button({ class: "primary" }, again, icon("dice"), "Another run"),
      button({ class: "square", "aria-label": "Dismiss" }, () => fill(holder), icon("close")),
    );

  const figures = element("div", { class: "figures" });
  const showFigures = () => {
    // The last frame may come after the news of the end.
    const isFinal = store.frame?.tick === store.run?.tick;
    if (!figures.isConnected || !isFinal || figures.firstChild) return;
    const report = button({}, openReport, icon("table"), "Make a report");
    const note = element(
      "p",
      { class: "note" },
      "This is one run. Tileswarm is not a certified tool.",
    );
    const footer = element("footer", {}, note, store.canControl && report);
    fill(figures, ...evacuationFigures(store), footer);
  };
  store.on("frame", showFigures);

  store.on(["world", "run"], () => {
    const { run } = store;
    const sentence = run?.failure ?? run?.outcome ?? null;
    if (run?.running) holder.querySelector(".banner:not(.extinct)")?.remove();
    if (sentence === shown) return;
    shown = sentence;
    const seconds = (store.world?.layout.tick_seconds ?? 0) * (run?.tick ?? 0);
    const tick = formatNumber(run?.tick);
    const when = seconds ? `After ${seconds.toFixed(1)} s · tick ${tick}` : `Tick ${tick}`;
    const detail = `${run?.failure ? `The run failed at tick ${tick}` : when} · seed ${run?.values.seed}`;
    fill(holder, sentence && !run?.running && banner(sentence, detail));
    if (run?.failure || !isEvacuation(store)) return;
    fill(figures);
    holder.firstElementChild?.classList.add("evacuation");
    holder.firstElementChild?.append(figures);
    showFigures();
  });

  const extinct = watchExtinction(store);
  let mourned: string | undefined;
  store.on("world", () => {
    mourned = undefined;
    holder.querySelector(".extinct")?.remove();
  });
  store.on("frame", () => {
    const kind = extinct();
    if (kind === mourned) return;
    mourned = kind;
    holder.querySelector(".extinct")?.remove();
    if (!kind || shown) return;
    const notice = banner(`No ${kind} is left`, "The run goes on.");
    notice.classList.add("extinct");
    fill(holder, notice);
  });
}
