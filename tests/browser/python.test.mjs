// A Python model's docstring gives it main sliders and things to try.
import assert from "node:assert/strict";
import { join } from "node:path";
import { after, test } from "node:test";
import { python, root, until } from "../support/program.mjs";
import { useBrowser } from "./page.mjs";

const { open } = useBrowser(after);
process.env.TILESWARM_PYTHON = python;

test("a button from the docstring makes its change and starts the run", async (t) => {
  const { tab, page, client } = await open(t, ["--plugin", join(root, "examples/epidemic.py")]);
  assert.equal(await page.locator("#form label").first().getAttribute("for"), "parameter-risk");
  await tab.button("High risk").click();
  await tab.sees("#watch-for", "three people in four");
  await until(() => client.state.running);
  assert.equal(client.world.values.risk, 0.5);
});
