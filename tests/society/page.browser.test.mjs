// A network on the page: laid out, and followed from link to link with the keyboard.
import assert from "node:assert/strict";
import { after, test } from "node:test";
import { useBrowser } from "../browser/page.mjs";
import { settings } from "../support/program.mjs";

const { open } = useBrowser(after);

test("the inspector traces an infection back along its link", async (t) => {
  const set = { people: 40, first_ill: 0.025, catching: 1, recovery: 0 };
  const { tab, page, client } = await open(t, ["network-epidemic", ...settings(set)]);
  await tab.frameWhere(({ network }) => network);
  await client.command("step", { ticks: 4 });
  await tab.sees("#kinds", /ill\s+40/);
  await page.locator("#world:not([aria-busy])").focus();
  await page.keyboard.press("Enter");
  const card = page.locator(".agent").first();
  await card.getByRole("heading", { name: /Contacts/ }).waitFor();
  const [first] = (await tab.frameWhere(({ selected }) => selected.length === 1)).selected;
  const contacts = await card.locator(".chips .chip").allTextContents();
  assert.deepEqual(contacts.map(Number), first.links[0].id);
  await tab.assertAccessible();

  // The first case got no message, but all its contacts did.
  const next = first.messages.latest[0]?.from ?? first.links[0].id[0];
  await card
    .getByRole("button", { name: `Go to agent ${next}`, exact: true })
    .last()
    .press("Enter");
  await tab.sees(".agent:first-child h2:focus", `Ill ${next}`);
  await tab.sees(".agent li", "added 1 to exposures");
  await tab.sees("#hint", `Following agent ${next}`);
});
