/** Warns before a world that will be very slow, and offers to stop work that is. */

import type { App } from "../app.ts";
import { button, element, setText } from "../ui/dom.ts";
import { addDialog, openDialog } from "../views/dialogs.ts";
import { Notice } from "./notices.ts";

interface Busy {
  type: "busy";
  work: "tick" | "setup" | "seek" | null;
  seconds: number;
}

declare module "../protocol.ts" {
  interface NewsByType {
    busy: Busy;
  }
  interface Commands {
    stop: object;
  }
}

function describe({ work, seconds }: Busy): string | undefined {
  const time = seconds < 120 ? `${seconds}\u00a0s` : `${Math.round(seconds / 60)}\u00a0min`;
  if (work === "tick") return `This world is slow: a tick has taken ${time}.`;
  if (work === "setup") return `Setting up has taken ${time}.`;
  return work === "seek" ? `Going to that tick has taken ${time}.` : undefined;
}

function offerToStop(app: App): void {
  const stop = button(
    { id: "stop-work", class: "primary" },
    () => app.ask({ type: "stop" }),
    "Stop",
  );
  const notice = new Notice("busy", stop);
  app.store.onMessage("busy", (busy) => notice.show(describe(busy)));
  app.store.on("status", () => {
    stop.hidden = !app.store.canControl;
    if (app.store.status !== "connected") notice.show();
  });
}

function askBeforeSlowWorlds({ connection }: App): void {
  const reason = element("p");
  const dialog = addDialog({
    id: "slow-world",
    title: "This world will be very slow",
    narrow: true,
    body: [reason],
    footer: [
      button({ class: "primary" }, () => dialog.close(), "Keep the present world"),
      button({}, () => dialog.close("anyway"), "Set up anyway"),
    ],
  });
  connection.confirmSlowWorld = (why) => {
    setText(reason, `${why.charAt(0).toUpperCase()}${why.slice(1)}.`);
    dialog.returnValue = "";
    openDialog(dialog.id);
    return new Promise((resolve) => {
      dialog.addEventListener("close", () => resolve(dialog.returnValue === "anyway"), {
        once: true,
      });
    });
  };
}

export function mountSlowWork(app: App): void {
  offerToStop(app);
  askBeforeSlowWorlds(app);
}
