// Films the preset `town` on the page, as the README's picture.
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { useBrowser } from "../tests/browser/page.mjs";
import { root } from "../tests/support/program.mjs";

const SIDE = 440;
const FRAMES = 20;
const TICKS_A_FRAME = 70;
const FRAME_MS = 180;
const LAST_FRAME_MS = 1500;

/** Runs in the page. */
function photograph([side, width]) {
  const { x, y, k } = document.getElementById("world").__zoom;
  const picture = Object.assign(document.createElement("canvas"), { width: side, height: side });
  const context = picture.getContext("2d", { alpha: false });
  context.imageSmoothingQuality = "high";
  const ground = document.getElementById("ground");
  context.drawImage(ground, x, y, k * width, k * width, 0, 0, side, side);
  return picture.toDataURL("image/webp", 0.35).split(",")[1];
}

/** Whole numbers of `size` bytes each, with the lowest byte first. */
function numbers(size, ...values) {
  const bytes = Buffer.alloc(size * values.length);
  for (const [i, value] of values.entries()) bytes.writeUIntLE(value, size * i, size);
  return bytes;
}

function chunk(name, ...parts) {
  const body = Buffer.concat(parts);
  const padding = Buffer.alloc(body.length % 2);
  return Buffer.concat([Buffer.from(name), numbers(4, body.length), body, padding]);
}

/** A browser writes only still WebP pictures. An animation holds the "VP8 " chunk of each. */
function animate(stills) {
  const frames = stills.map((still, i) => {
    const start = still.indexOf("VP8 ") + 8;
    const pixels = still.subarray(start, start + still.readUInt32LE(start - 4));
    const ms = i === stills.length - 1 ? LAST_FRAME_MS : FRAME_MS;
    const place = numbers(3, 0, 0, SIDE - 1, SIDE - 1, ms);
    return chunk("ANMF", place, numbers(1, 0), chunk("VP8 ", pixels));
  });
  const isAnimated = numbers(4, 2);
  const header = chunk("VP8X", isAnimated, numbers(3, SIDE - 1, SIDE - 1));
  return chunk("RIFF", Buffer.from("WEBP"), header, chunk("ANIM", Buffer.alloc(6)), ...frames);
}

const cleanups = [];
const after = (cleanup) => cleanups.unshift(cleanup);
try {
  const laptop = { viewport: { width: 1366, height: 768 } };
  const { page, tab, client } = await useBrowser(after).open({ after }, ["town"], laptop);
  const stills = [];
  while (stills.length < FRAMES) {
    const { tick } = await client.command("step", { ticks: TICKS_A_FRAME });
    await tab.frameWhere((frame) => frame.tick === tick);
    await page.waitForTimeout(300);
    const still = await page.evaluate(photograph, [SIDE, client.world.layout.width]);
    stills.push(Buffer.from(still, "base64"));
  }
  writeFileSync(join(root, "docs/images/town.webp"), animate(stills));
} finally {
  for (const cleanup of cleanups) await cleanup();
}
