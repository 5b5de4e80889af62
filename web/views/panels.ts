/** Opens and closes the panels. They float over the world, which moves only when all are folded. */

import type { App } from "../app.ts";
import { isEmbedded } from "../site/home.ts";
import { byId, onClick, setPressed } from "../ui/dom.ts";

/** As in small-screens.css and embedded.css: here there is room for only one panel. */
const narrow = matchMedia(`(max-width: 999px)${isEmbedded ? ", (max-height: 599px)" : ""}`);

const tabs = () => [...document.querySelectorAll<HTMLElement>(".tabs button")];
const panelOf = (tab: HTMLElement) => byId(tab.getAttribute("aria-controls") ?? "");

function setOpen(tab: HTMLElement, open: boolean): void {
  tab.setAttribute("aria-expanded", `${open}`);
  panelOf(tab).hidden = !open;
}

function setFolded(folded: boolean): void {
  document.querySelector("main")?.classList.toggle("folded", folded);
  setPressed(byId("fold"), folded);
}

export function openPanel(id: string): void {
  setFolded(false);
  const chosen = tabs().find((tab) => panelOf(tab).id === id);
  for (const tab of tabs()) {
    if (narrow.matches || tab.parentElement === chosen?.parentElement) setOpen(tab, tab === chosen);
  }
}

function openUsual(): void {
  for (const tab of tabs()) setOpen(tab, !narrow.matches && tab.previousElementSibling === null);
}

export function mountPanels({ store }: App): void {
  for (const tab of tabs()) {
    const panel = panelOf(tab);
    tab.addEventListener("click", () => (panel.hidden ? openPanel(panel.id) : setOpen(tab, false)));
  }
  onClick("fold", () => setFolded(byId("fold").ariaPressed !== "true"));
  openUsual();
  let wasNarrow = narrow.matches;
  narrow.addEventListener("change", () => {
    // Paper is narrow too, but printing should leave the panels alone.
    if (matchMedia("print").matches || narrow.matches === wasNarrow) return;
    wasNarrow = narrow.matches;
    openUsual();
  });

  let selected = 0;
  let newest: number | undefined;
  store.on("selection", () => {
    const { length, 0: first } = store.selection;
    // The Engine panel tells of a chosen agent itself.
    const isNew = first && first.id !== newest && length >= selected;
    if (isNew && !store.layers.engine) openPanel("inspector");
    if (length === 0 && selected > 0 && !byId("inspector").hidden) openPanel("charts");
    [selected, newest] = [length, first?.id];
  });
}
