/** In a classroom: which world this is, a watcher's choice of one, and the end of an idle one. */

import type { App } from "../app.ts";
import { button, byId, element, fill, setText } from "../ui/dom.ts";
import { addDialog, openDialog } from "../views/dialogs.ts";

interface Classroom {
  type: "classroom";
  /** 0 is the one that every visitor starts from. */
  world: number;
  worlds: number[];
  idle_seconds: number;
}

declare module "../protocol.ts" {
  interface NewsByType {
    classroom: Classroom;
  }
}

function showWorld({ store, connection }: App): void {
  const badge = element("div", { id: "classroom", class: "plate", hidden: true });
  const choice = element("select", { "aria-label": "The world to watch" });
  choice.addEventListener("change", () => connection.watch(Number(choice.value)));
  byId("clearing").append(badge);

  store.onMessage("classroom", ({ world, worlds }) => {
    badge.hidden = false;
    if (store.hello?.role === "control") return fill(badge, `Your own world: number ${world}`);
    const option = (number: number) =>
      element(
        "option",
        { value: number, selected: number === world },
        number ? `World ${number}` : `${worlds.length} to watch…`,
      );
    fill(choice, ...[0, ...worlds].sort((a, b) => a - b).map(option));
    if (!choice.isConnected) fill(badge, choice);
  });
}

function explainClosing({ store, connection }: App): void {
  const reason = element("p");
  const dialog = addDialog({
    id: "world-closed",
    title: "Your world has closed",
    narrow: true,
    keepOpen: true,
    body: [reason],
    footer: [button({ class: "primary" }, () => dialog.close(), "Start a new world")],
  });
  store.onMessage("classroom", ({ idle_seconds }) => {
    const time =
      idle_seconds < 120 ? `${idle_seconds} seconds` : `${Math.round(idle_seconds / 60)} minutes`;
    setText(reason, `A world that nobody has used for ${time} is closed, to make room for others.`);
  });
  dialog.addEventListener("close", () => connection.watch(0));
  connection.onDismissed = () => {
    if (store.hello?.role !== "control") return connection.watch(0);
    setText(byId("status"), "Closed");
    openDialog(dialog.id);
  };
}

export function mountClassroom(app: App): void {
  showWorld(app);
  explainClosing(app);
}
