/** Opens the scenario that the page came with: in its address, or in the exported file that it is. */

import { forgetScenario, takeScenario } from "../address.ts";
import type { App } from "../app.ts";
import { LARGEST_UPLOAD } from "../files.ts";
import { play } from "../gallery/opening.ts";
import type { Setup } from "../protocol.ts";
import { Notice } from "../serving/notices.ts";
import { exhibit, home, isShowcase } from "../site/home.ts";
import { closeOnSuccess } from "../views/dialogs.ts";
import type { SetupForm } from "../views/form.ts";
import { showError, showOffer } from "../views/toast.ts";
import { setupIn } from "./link.ts";

const DAMAGED = "This link is damaged. Was it cut short on its way?";

const hideWorld = (hidden: boolean) => document.body.classList.toggle("arriving", hidden);

function exhibitSetup(text: string): Setup {
  const [name, blob] = ["this file's scenario", new Blob([text])];
  return { file: blob.size > LARGEST_UPLOAD / 2 ? { name, blob } : { name, text } };
}

/** It has no other world to fall back on, so a refusal stays in sight. */
function openShowcase(app: App): void {
  const fragment = exhibit ? null : takeScenario();
  if (!exhibit && fragment === null) return;
  app.store.origin = exhibit?.preset ?? null;
  hideWorld(true);
  const refusal = new Notice("refused-scenario");
  app.store.on("hello", async () => {
    const setup = exhibit ? exhibitSetup(exhibit.scenario) : await setupIn(fragment ?? "");
    const reply = setup && (await app.send({ type: "setup", ...setup }));
    if (reply?.type !== "ok") {
      app.connection.close();
      return refusal.show(reply?.message ?? DAMAGED);
    }
    hideWorld(false);
    await play(app);
  });
}

/** A link from anywhere could carry a scenario, so it does not end a run unasked. */
function acceptLinks(app: App, form: SetupForm): void {
  const { store } = app;
  let fragment = takeScenario();
  /** Without a server, the link stays in the address while it is true, so that a reload works. */
  let linked: string | undefined;
  const open = async (setup: Setup) => {
    linked = undefined;
    const request = form.replace(setup);
    await closeOnSuccess(request);
    if (home === "server" || !(await request)) return;
    linked = JSON.stringify(store.world?.values);
    await play(app);
  };
  const offer = async () => {
    if (fragment === null || !store.run) return;
    const reading = setupIn(fragment);
    fragment = null;
    const setup = await reading;
    if (!setup) showError(DAMAGED);
    else if (store.untouched) await open(setup);
    else
      showOffer("This link holds a scenario. Opening it ends the current run.", "Open", () =>
        open(setup),
      );
  };
  store.on("run", offer);
  store.on("world", () => {
    if (linked !== undefined && linked !== JSON.stringify(store.world?.values)) forgetScenario();
  });
  addEventListener("hashchange", () => {
    fragment = takeScenario();
    void offer();
  });
}

export function mountArrival(app: App, form: SetupForm): void {
  if (!isShowcase) {
    acceptLinks(app, form);
    return;
  }
  openShowcase(app);
  if (home === "site") addEventListener("hashchange", () => location.reload());
}
