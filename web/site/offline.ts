/** Has the browser keep the site, and moves to a newer one when that loses nothing or is wanted. */

import type { App } from "../app.ts";
import { Notice } from "../serving/notices.ts";
import { button, byId } from "../ui/dom.ts";

function offerNewer(workers: ServiceWorkerContainer, registration: ServiceWorkerRegistration) {
  let isWanted = false;
  const take = () => {
    isWanted = true;
    if (registration.waiting) registration.waiting.postMessage("take over");
    else location.reload();
  };
  const notice = new Notice(
    "newer-site",
    button({ class: "primary" }, take, "Reload"),
    button({}, () => notice.show(), "Later"),
  );
  const offer = () => notice.show("A newer version of this site is ready.");
  // The first version waits for nothing, and takes over a page that is its own.
  let isKept = workers.controller !== null;
  const watch = () => {
    if (registration.waiting && isKept) offer();
    registration.installing?.addEventListener("statechange", watch, { once: true });
  };
  registration.addEventListener("updatefound", watch);
  watch();
  workers.addEventListener("controllerchange", () => {
    if (isWanted) location.reload();
    else if (isKept) offer();
    isKept = true;
  });
}

async function keepSite(workers: ServiceWorkerContainer): Promise<void> {
  const registration = await workers.register("sw.js");
  offerNewer(workers, registration);
  await workers.ready;
  byId("version").before("It works offline too. ");
  await registration.update();
}

/** It waits for the first world, whose download comes first. */
export function mountOffline({ store }: App): void {
  let hasBegun = false;
  store.on("frame", async () => {
    if (hasBegun) return;
    hasBegun = true;
    try {
      await keepSite(navigator.serviceWorker);
    } catch {
      // Plain HTTP, a private window and a sandbox have no such worker, and offline has no update.
    }
  });
}
