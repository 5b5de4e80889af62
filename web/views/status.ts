/** Shows the state of the connection, and asks for a token when one is needed. */

import { cameWithScenario, rememberToken, tokenIn } from "../address.ts";
import type { App } from "../app.ts";
import type { Status } from "../connection.ts";
import { byId, onClick, setText } from "../ui/dom.ts";
import { openDialog } from "./dialogs.ts";

const NAMES: Record<Status, string> = {
  connecting: "Connecting…",
  connected: "Connected",
  lost: "Reconnecting…",
  full: "Server full, waiting…",
  "no-token": "No token",
  "wrong-token": "Wrong token",
  forbidden: "Refused",
  stopped: "Stopped",
};

const GATES: Partial<Record<Status, [title: string, advice: string]>> = {
  "no-token": [
    "This page needs a token",
    "The token keeps others on this machine out of your simulation. It is in the link that tileswarm serve printed when it started:",
  ],
  "wrong-token": [
    "That token is not the right one",
    "Unless it is given --token, the server makes a new one each time it starts. The current one is in the link that tileswarm serve printed:",
  ],
  forbidden: [
    "The server does not know this address",
    `To reach it through a proxy or by another name, start it with --allow-origin ${location.origin}`,
  ],
};

const SCENARIO_WAITS =
  "The scenario in your link is waiting. Paste the server's link here, and it will open.";

function showGate(status: Status, scenarioWaits: boolean): void {
  const gate = byId<HTMLDialogElement>("gate");
  const words = GATES[status];
  if (!words) {
    gate.close();
    return;
  }
  setText(byId("gate-title"), words[0]);
  setText(byId("gate-advice"), words[1]);
  setText(byId("gate-label"), scenarioWaits ? SCENARIO_WAITS : "Open that link, or paste it here");
  byId("gate-entry").hidden = status === "forbidden";
  if (!gate.open) openDialog("gate");
}

export function connectToServer({ store, connection }: App, firstToken: string): void {
  let token = firstToken;
  const entry = byId<HTMLInputElement>("gate-token");
  const submit = () => {
    token = tokenIn(entry.value);
    entry.value = "";
    connection.open(token);
  };
  setText(byId("gate-example"), `${new URL(".", location.href)}?token=…`);
  onClick("gate-connect", submit);
  entry.addEventListener("keydown", ({ key }) => key === "Enter" && submit());
  byId("gate").addEventListener("cancel", (event) => event.preventDefault());

  store.on("status", () => {
    const { status, hello } = store;
    if (status === "connected") rememberToken(token, store.canControl);
    showGate(status, cameWithScenario && !hello);
  });
  connection.open(token);
}

export function mountStatus({ store }: App): void {
  store.on("status", () => {
    const { status, hello } = store;
    const watching = status === "connected" && !store.canControl;
    byId("status").dataset.status = status;
    byId("status").classList.toggle("well", store.canControl);
    setText(byId("status"), watching ? "Watching only" : NAMES[status]);
    setText(byId("version"), hello ? `Version ${hello.version}.` : "");
    for (const group of document.querySelectorAll<HTMLFieldSetElement>("[data-control]")) {
      group.disabled = !store.canControl;
    }
  });
}
