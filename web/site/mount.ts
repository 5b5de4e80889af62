/** What the page has only without a server. */

import "./site.css";
import "./embedded.css";

import type { App } from "../app.ts";
import { byId, element, fill } from "../ui/dom.ts";
import { icon } from "../ui/icons.ts";
import { openPanel } from "../views/panels.ts";
import { startEngine } from "./engine.ts";
import { addressOf, home, isEmbedded, isShowcase } from "./home.ts";
import { mountOffline } from "./offline.ts";

/** As in embedded.css: here the sliders fit beside the world. */
const ROOMY = "(min-width: 560px) and (min-height: 260px)";

const link = (href: string, ...children: (string | Node)[]) =>
  element("a", { href, target: "_blank" }, ...children);

function linkManual({ store }: App): void {
  const rules = link("", "This model's page in the manual");
  const line = element("p", {}, rules, " has its exact rules.");
  store.on("world", () => {
    rules.href = `manual/models/${store.world?.model.model.replaceAll("_", "-")}.html`;
    byId("about-text").append(line);
  });
  const heading = document.querySelector("h1");
  const brand = element("div", { class: "brand" });
  heading?.before(brand);
  fill(brand, heading, link("manual/index.html", "Manual"));
  const more = link("manual/index.html", "The manual");
  byId("help-note").after(
    element(
      "p",
      { class: "note" },
      more,
      " tells how to install it, for larger worlds and classes.",
    ),
  );
}

function linkFullPage(): void {
  const full = link(location.pathname + location.hash, icon("fit"));
  Object.assign(full, { id: "full-page", title: "Open the full page", ariaLabel: "Full page" });
  document.querySelector(".tabs.right")?.append(full);
}

/** The wheel and one finger scroll the page around. With Ctrl, or two fingers, they zoom. */
function leaveScrollingAlone(): void {
  const withhold = (event: Event) => event.target === byId("world") && event.stopPropagation();
  const early = { capture: true, passive: true };
  addEventListener("wheel", (event) => event.ctrlKey || event.metaKey || withhold(event), early);
  addEventListener("touchstart", (event) => event.touches.length > 1 || withhold(event), early);
}

function embed(): void {
  document.documentElement.classList.add("embedded");
  leaveScrollingAlone();
  for (const tab of document.querySelectorAll<HTMLElement>(".tabs button"))
    tab.title = tab.textContent;
  const roomy = matchMedia(ROOMY);
  const arrange = () => {
    if (roomy.matches) openPanel("setup");
    else document.querySelector<HTMLElement>(".tabs [aria-expanded=true]")?.click();
  };
  roomy.addEventListener("change", arrange);
  arrange();
}

export function mountSite(app: App): void {
  byId("help-note").firstChild?.replaceWith("The simulation runs in this browser alone. ");
  byId("version").after(" ", link(addressOf("engine/licences.txt"), "Licences"));
  if (isShowcase) {
    for (const part of [byId("open-gallery"), ...document.querySelectorAll("[data-loads]")])
      part.setAttribute("hidden", "");
  }
  if (isEmbedded) embed();
  if (home === "site") {
    linkManual(app);
    // Who only reads a page that embeds the site has not come to download all of it.
    if (isShowcase) linkFullPage();
    else mountOffline(app);
  }
  startEngine(app);
}
