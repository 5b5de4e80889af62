// Finds what overlaps, and what is cut off, in the page as it is laid out.

export const SIZES = [
  [1366, 768],
  [1536, 730],
  [1440, 800],
  [1024, 700],
  [360, 740],
  [390, 664],
  [844, 390],
];

/** Runs in the page. Returns a sentence for each fault in the open dialog, or else in `main`. */
export function findFaults() {
  const root = document.querySelector("dialog[open]") ?? document.querySelector("main");
  const SLACK = 1.5;
  // These float over the world or beneath the panels, by design.
  const LAYERED = "#ground, #world, #clearing, #interventions, #toasts, svg";
  const narrowLayered = innerWidth < 1000 ? ".zoom, #caption, #status" : LAYERED;
  const styleOf = (element) => getComputedStyle(element);
  const scrolls = (overflow) => overflow === "auto" || overflow === "scroll";
  const isShown = (element) =>
    element.checkVisibility({ visibilityProperty: true }) &&
    !element.closest(`${LAYERED}, ${narrowLayered}, option`) &&
    styleOf(element).clipPath === "none";

  const pieces = [];
  const BOXES = "button, input, select, textarea, img, canvas, .panel, .tabs, .scroll, .picture";
  for (const element of root.querySelectorAll(BOXES)) {
    const name = `<${element.localName} ${element.id || element.className}> ${element.textContent}`;
    if (isShown(element))
      pieces.push({ node: element, name, rect: element.getBoundingClientRect() });
  }
  const texts = document.createTreeWalker(root, NodeFilter.SHOW_TEXT);
  while (texts.nextNode()) {
    const node = texts.currentNode;
    if (!node.data.trim() || !isShown(node.parentElement)) continue;
    const range = document.createRange();
    range.selectNode(node);
    for (const { left, right, top, bottom, height } of range.getClientRects()) {
      // A font's box is taller than its letters.
      const rect = { left, right, top: top + height / 6, bottom: bottom - height / 6 };
      pieces.push({ node, name: `"${node.data.trim()}"`, rect });
    }
  }

  const faults = new Set();
  const brief = ({ name }) => name.replace(/\s+/g, " ").slice(0, 50);
  const AXES = [
    ["overflowX", "left", "right"],
    ["overflowY", "top", "bottom"],
  ];
  for (const piece of pieces) {
    const { left, right, top, bottom } = piece.rect;
    piece.rect = { left, right, top, bottom };
    for (const [overflow, low, high] of AXES) {
      const { rect } = piece;
      const check = (box) => {
        if (rect[low] < box[low] - SLACK || rect[high] > box[high] + SLACK)
          faults.add(`${brief(piece)} is cut off, or spills`);
      };
      let holder = piece.node.parentElement;
      for (; holder && holder !== document.body; holder = holder.parentElement) {
        const style = styleOf(holder);
        const box = holder.getBoundingClientRect();
        if (scrolls(style[overflow])) {
          break;
        }
        if (style.textOverflow === "ellipsis") rect.right = Math.min(rect.right, box.right);
        if (style[overflow] !== "visible" || holder.matches("button, .plate")) check(box);
      }
      if (holder === document.body)
        check({ left: 0, top: 0, right: innerWidth, bottom: innerHeight });
    }
  }

  const scrollerOf = ({ node }) => {
    for (let holder = node.parentElement; holder; holder = holder.parentElement)
      if (AXES.some(([overflow]) => scrolls(styleOf(holder)[overflow]))) return holder;
  };
  for (const together of Map.groupBy(pieces, scrollerOf).values()) {
    for (const [i, a] of together.entries()) {
      for (const b of together.slice(0, i)) {
        const shared = ([, low, high]) =>
          Math.min(a.rect[high], b.rect[high]) - Math.max(a.rect[low], b.rect[low]) > SLACK;
        if (AXES.every(shared) && !a.node.contains(b.node) && !b.node.contains(a.node))
          faults.add(`${brief(a)} overlaps ${brief(b)}`);
      }
    }
  }
  return [...faults].slice(0, 6);
}

/** Calls `look` with a name for each panel and dialog, while that one is open. */
export async function forEachView(page, look) {
  const ids = (selector, attribute) =>
    page.$$eval(selector, (all, name) => all.map((one) => one.getAttribute(name)), attribute);
  for (const id of await ids(".tabs button", "aria-controls")) {
    await page.evaluate(async (id) => {
      if (document.getElementById(id).hidden)
        document.querySelector(`[aria-controls=${id}]`).click();
      await new Promise(requestAnimationFrame);
    }, id);
    await look(id);
  }
  for (const id of await ids("dialog", "id")) {
    await page.evaluate((id) => document.getElementById(id).showModal(), id);
    await look(id);
    await page.evaluate((id) => document.getElementById(id).close(), id);
  }
}

/** Gives every panel and dialog something to show: two runs, an agent, and a first opening. */
export async function fillViews({ page, tab, client }) {
  await client.command("step", { ticks: 150 });
  await tab.sees("#tick", "150");
  await page.evaluate(() => document.getElementById("reset").click());
  await tab.sees("#toasts", "Run 1");
  await client.command("adjust", { key: "bite_chance", value: 0.5 });
  await client.command("step", { ticks: 100 });
  await tab.sees("#tick", "100");
  await page.locator("#world").press("Enter");
  await page.evaluate(async () => {
    // To close a dialog here is not to answer it.
    addEventListener("close", (event) => event.stopPropagation(), { capture: true });
    const openers = "#toolbar button:not(#open-file), button[aria-haspopup=dialog], #edit-map";
    for (const opener of document.querySelectorAll(openers)) {
      opener.click();
      await new Promise(requestAnimationFrame);
    }
    for (const dialog of document.querySelectorAll("dialog")) dialog.close();
    for (const folder of document.querySelectorAll("details")) folder.open = true;
  });
}
