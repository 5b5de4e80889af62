// The table of places, and closing a door from it.
import assert from "node:assert/strict";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { after, test } from "node:test";
import { door, exit, floorOf, start } from "../../tools/validate/crowd/plans.mjs";
import { useBrowser } from "../browser/page.mjs";
import { scratch, until } from "../support/program.mjs";
import { inputOf } from "./runs.mjs";

const { open } = useBrowser(after);

test("a door that is closed on the page stays closed in the replay", async (t) => {
  const plan = join(scratch(t), "plan.json");
  const map = {
    floor: floorOf([0, 0, 4, 5], [4, 1, 0.2, 1], [4, 3, 0.2, 1], [4.2, 0, 2, 5]),
    areas: [
      start("room", [0, 0, 3, 2], { count: 5 }),
      door("near", [4.1, 1], [4.1, 2]),
      door("far", [4.1, 3], [4.1, 4]),
      exit("out", [5.8, 0.5, 0.4, 2]),
    ],
  };
  writeFileSync(plan, inputOf(map, { speed: 3 }));
  const { tab, page } = await open(t, [plan]);
  if (!(await page.locator("#charts").isVisible())) await tab.button("Charts").click();
  await page.locator("#places summary").click();
  await tab.button("Step").click();
  await tab.frameWhere(({ tick }) => tick === 1);
  await page.getByLabel("State of near").selectOption("Closed");
  await until(() => tab.received.state.values.doors === "near:closed");
  await page.getByLabel("State of far").selectOption("At most…");
  await until(() => tab.received.state.values.doors === "near:closed; far:1");
  await page.getByLabel("Most people a second through far").fill("2,5");
  await page.keyboard.press("Enter");
  await until(() => tab.received.state.values.doors === "near:closed; far:2.5");

  const passed = async () => {
    await tab.button("Start").click();
    const { places } = await tab.frameWhere((frame) => frame.places.out.people === 5);
    await until(() => !tab.received.state.running);
    return places;
  };
  const first = await passed();
  assert.deepEqual([first.near.people, first.far.people, first.far.rate], [0, 5, 2.5]);
  await tab.sees("#places tr", /^far5/);
  await tab.assertAccessible();
  if (process.env.SHOT) await page.screenshot({ path: process.env.SHOT });

  await page.locator("#timeline").press("Home");
  await tab.frameWhere(({ tick }) => tick === 0);
  await until(async () => (await page.getByLabel("State of near").inputValue()) === "");
  assert.deepEqual(await passed(), first);
});
