/** The banner that says how the run ended. */

import type { App } from "../app.ts";
import { formatNumber } from "../chart/format.ts";
import { button, byId, element, fill } from "../ui/dom.ts";
import { icon } from "../ui/icons.ts";
import { randomSeed } from "./controls.ts";
import type { SetupForm } from "./form.ts";

export function mountOutcome(app: App, form: SetupForm): void {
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

  store.on(["world", "run"], () => {
    const { run } = store;
    const sentence = run?.failure ?? run?.outcome ?? null;
    if (run?.running) fill(holder);
    if (sentence === shown) return;
    shown = sentence;
    const seconds = (store.world?.layout.tick_seconds ?? 0) * (run?.tick ?? 0);
    const tick = formatNumber(run?.tick);
    const when = seconds ? `After ${seconds.toFixed(1)} s · tick ${tick}` : `Tick ${tick}`;
    const detail = `${run?.failure ? `The run failed at tick ${tick}` : when} · seed ${run?.values.seed}`;
    fill(holder, sentence && !run?.running && banner(sentence, detail));
  });
}
