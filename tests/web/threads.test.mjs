// The lines that the page draws into pixels by itself.
import assert from "node:assert/strict";
import { test } from "node:test";
import { randomLcg, sum } from "d3";
import { load } from "./module.mjs";

const { Weave } = await load("network/threads.ts");
const [WIDTH, HEIGHT] = [60, 40];

test("a line inks the pixels along its part in the box, and no others", () => {
  const random = randomLcg(0.5);
  const anywhere = () => ({ screenX: 100 * random() - 30, screenY: 70 * random() - 20 });
  const weave = new Weave(WIDTH, HEIGHT);
  let drawn = 0;
  for (let i = 0; i < 120; i++) {
    const [from, to] = [anywhere(), anywhere()];
    if (i % 10 === 0) to.screenX = from.screenX;
    if (i % 10 === 1) to.screenY = from.screenY;
    weave.clear([10, -5, Infinity, Infinity], 1);
    const length = weave.trace(from, to, true);
    assert.equal(sum(weave.cover), 16 * Math.ceil(length));
    if (length > 0) drawn++;
    const [across, down] = [to.screenX - from.screenX, to.screenY - from.screenY];
    for (let at = 0; at < WIDTH * HEIGHT; at++) {
      if (!weave.cover[at]) continue;
      const [x, y] = [at % WIDTH, Math.floor(at / WIDTH)];
      const aside = (x + 0.5 - from.screenX) * down - (y + 0.5 - from.screenY) * across;
      assert.ok(Math.abs(aside) < 1.5 * Math.hypot(across, down), `line ${i} at ${x}, ${y}`);
      assert.ok(x >= 9 && x >= weave.left && x < weave.right);
    }
  }
  assert.ok(drawn > 40 && drawn < 120);
});

test("a pixel under thousands of lines stays dark", () => {
  const weave = new Weave(WIDTH, HEIGHT);
  weave.clear([0, 0, WIDTH, HEIGHT], 2);
  for (let i = 0; i < 4096; i++)
    weave.trace({ screenX: 2, screenY: 5.25 }, { screenX: 8, screenY: 5.25 }, true);
  assert.equal(weave.cover[10 * WIDTH + 10], 16 * 255);
});
