/** What the model is, how it works, things to try and its sources. */

import type { App } from "../app.ts";
import type { Model } from "../protocol.ts";
import { byId, element, fill, titleOf } from "../ui/dom.ts";
import "./about.css";
import { renderMarkdown } from "./markdown.ts";

/** The text's own title and opening, or else the model's name and summary. */
function contents({ model, summary, about }: Model): HTMLElement[] {
  const blocks = renderMarkdown(about ?? "");
  const title = blocks[0]?.matches("h2") ? blocks.shift() : undefined;
  const opening = summary && !blocks[0]?.matches("p") ? [element("p", {}, summary)] : [];
  return [title ?? element("h2", {}, titleOf(model)), ...opening, ...blocks];
}

export function mountAbout({ store }: App): void {
  const holder = byId("about-text");
  let shown: string | undefined;
  store.on("world", () => {
    const model = store.world?.model;
    if (!model || `${model.model}\n${model.about}` === shown) return;
    shown = `${model.model}\n${model.about}`;
    fill(holder, ...contents(model));
    holder.scrollTop = 0;
  });
}
