// Nothing overlaps or is cut off, in any panel or dialog, on laptops or phones.
import assert from "node:assert/strict";
import { after, test } from "node:test";
import { fillViews, findFaults, forEachView, SIZES } from "./layout.mjs";
import { DESKTOP, PHONE, useBrowser } from "./page.mjs";

const { open } = useBrowser(after);

for (const [name, device] of Object.entries({ laptops: DESKTOP, phones: PHONE })) {
  test(`every panel and dialog is whole on ${name}`, async (t) => {
    const opened = await open(t, ["siege"], device);
    const { page } = opened;
    await fillViews(opened);
    const faults = [];
    for (const [width, height] of SIZES.filter(([width]) => width < 1000 === (device === PHONE))) {
      await page.setViewportSize({ width, height });
      await forEachView(page, async (view) => {
        for (const fault of await page.evaluate(findFaults))
          faults.push(`${width} x ${height}, ${view}: ${fault}`);
      });
    }
    assert.deepEqual(faults, []);

    // Rows that shrink to fit their dialog are the fault that this test is for.
    await page.evaluate(() => {
      document.getElementById("gallery").showModal();
      document.querySelector("#presets .cards").style.gridAutoRows = "60px";
    });
    assert.notDeepEqual(await page.evaluate(findFaults), []);
  });
}
