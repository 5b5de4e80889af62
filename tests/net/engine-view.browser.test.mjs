// The Engine panel: a refused move is found, and told a phase at a time.
import assert from "node:assert/strict";
import { after, test } from "node:test";
import { useBrowser } from "../browser/page.mjs";
import { result, settings } from "../support/program.mjs";

const { open } = useBrowser(after);

test("the keyboard walks through a refused move, as the trace has it", async (t) => {
  const world = [
    "outbreak",
    ...settings({
      map: "open",
      arity: 2,
      tile_size: 10,
      humans: 0,
      zombies: 80,
      food: 0,
      stop_at_victory: false,
    }),
  ];
  const { tab, page } = await open(t, world);
  assert.equal(tab.received.frame.trace, undefined);
  await tab.button("Engine").press("Enter");
  await tab.sees("#engine-intro", "4 tiles");
  await tab.sees("#engine-obstacle", "Press Start or Step");
  await tab.assertAccessible();

  await tab.button("Find a refusal").press("Enter");
  await tab.sees("#engine-next:focus", "Next phase");
  const { trace, selected, tick, metrics } = await tab.frameWhere(({ trace }) => trace?.agents);
  const { answer, rival, judge } = trace.requests.find(({ id }) => id === selected[0].id);
  const reason = answer === "held" ? "another agent held that spot" : `agent ${rival} wanted`;
  for (const [phase, story] of [
    ["Publish", "It is on tile"],
    ["Decide", /It asks .* to move/],
    ["Negotiate", `Tile (${judge % 2}, ${judge >> 1}) refuses the move: ${reason}`],
    ["Commit", "It stays where it was."],
    ["Adopt", "It has not changed tiles."],
  ]) {
    await tab.sees("#engine-phases [aria-current]", phase);
    await tab.sees("#engine-story", story);
    if (phase === "Negotiate") await tab.assertAccessible();
    await page.keyboard.press("Enter");
  }
  await tab.sees("#engine-when", `tick ${tick + 1}`);
  assert.deepEqual(metrics, result(["run", ...world, "--ticks", tick]).metrics);

  await tab.button("Charts").click();
  await tab.frameWhere((frame) => frame.trace === undefined);
});
