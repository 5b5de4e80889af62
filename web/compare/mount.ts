/** Earlier runs, and the ways back to them: the table, an offer after each loss, and Ctrl+Z. */

import type { App } from "../app.ts";
import { formatNumber } from "../chart/format.ts";
import type { SetupForm } from "../views/form.ts";
import { onCommandKey } from "../views/shortcuts.ts";
import { showOffer } from "../views/toast.ts";
import type { Run } from "./run.ts";
import { RunLog } from "./run-log.ts";
import { mountRunTable } from "./table.ts";

const OFFER_MS = 8000;

export function mountCompare(app: App, form: SetupForm): RunLog {
  const log = new RunLog(app);
  let offer: HTMLElement | undefined;
  const returnTo = (run: Run) => {
    offer?.remove();
    void log.returnTo(run, (recording) => form.replace({ recording }));
  };
  log.onReplaced = (run) => {
    if (run.outcome) return;
    const message = `Run ${run.number} is kept, up to tick ${formatNumber(run.lastTick)}.`;
    const toast = showOffer(message, "Undo", () => returnTo(run));
    offer = toast;
    setTimeout(() => toast.remove(), OFFER_MS);
  };
  onCommandKey("z", () => log.earlier[0] && app.store.canControl && returnTo(log.earlier[0]));
  mountRunTable(app, log, returnTo);
  return log;
}
