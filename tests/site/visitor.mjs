// What the tests of the site's page and of exported files share.
import assert from "node:assert/strict";
import { DESKTOP, useBrowser } from "../browser/page.mjs";
import { result, saved, until } from "../support/program.mjs";

/** A visitor who keeps nothing offline. Having asked for reduced motion, they find a paused world. */
export const STILL = { ...DESKTOP, serviceWorkers: "block" };
export const MOVING = { ...STILL, reducedMotion: "no-preference" };

export const HOSTILE = '</script><img src=x onerror="document.title=1"><!--<script>';

/** As useBrowser. On a busy machine a tick is cut short, whose signal is a blob that fails to load. */
export function useVisitors(after) {
  const { open, visit } = useBrowser(after);
  const expected = /ERR_FILE_NOT_FOUND|local resource: blob:/;
  return { open, visit: async (...args) => Object.assign(await visit(...args), { expected }) };
}

/** Of a page or a frame. */
export const tickOf = async (page) =>
  Number((await page.locator("#tick").textContent()).replace(/\D/g, ""));

export async function seesItMove(page) {
  const first = await until(() => tickOf(page));
  await until(async () => (await tickOf(page)) > first);
}

export async function stepTo(tab, tick) {
  for (let at = await tickOf(tab.page); at < tick; at++) {
    await tab.button("Step").click();
    await tab.sees("#tick", new RegExp(`^${at + 1}$`));
  }
}

/** Takes a few steps, and has the program finish the run from there. `args` are its own run's. */
export async function assertRunsAs(t, tab, args) {
  await stepTo(tab, 3);
  const checkpoint = saved(t, "page.ckpt", (await tab.save("Checkpoint")).buffer);
  const hashOf = (...words) => result(["run", ...words, "--ticks", 6, "--threads", 1]).hash;
  assert.equal(hashOf("--resume", checkpoint), hashOf(...args));
}
