// An exported Python model, opened from disk.
import assert from "node:assert/strict";
import { join } from "node:path";
import { after, test } from "node:test";
import { pathToFileURL } from "node:url";
import { useBrowser } from "../browser/page.mjs";
import { python, result, root, saved, scratch, succeeds } from "../support/program.mjs";
import { STILL, stepTo } from "./visitor.mjs";

process.env.TILESWARM_PYTHON = python;
const { visit } = useBrowser(after);

test("a Python model runs from one file, with its sliders and the native hash", async (t) => {
  const model = join(root, "tests/site/models/corners.py");
  const file = join(scratch(t), "model.html");
  succeeds(["export", model, "--set", "walkers=12", "--sliders", "walkers", "--out", file]);
  const tab = await visit(t, pathToFileURL(file).href, STILL);
  await tab.sees("#kinds", /walker 12/);
  assert.equal(await tab.page.locator('img[src="x"]').count(), 0);

  await stepTo(tab, 1); // before that, a change is applied at once
  await tab.page.locator("#parameter-walkers").fill("9");
  await tab.page.locator("#parameter-walkers").blur();
  await tab.button("Apply and reset").click();
  await tab.sees("#kinds", /walker 9/);
  await stepTo(tab, 3);
  const checkpoint = saved(t, "page.ckpt", (await tab.save("Checkpoint")).buffer);
  const hashOf = (...words) =>
    result(["run", "--plugin", model, ...words, "--ticks", 6, "--threads", 1]).hash;
  assert.equal(hashOf("--resume", checkpoint), hashOf("--set", "walkers=9"));
});
