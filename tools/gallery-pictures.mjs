// Takes the gallery's pictures from the page. Usage: gallery-pictures.mjs [PRESET...]
// With no names, it takes those that are missing.
import { existsSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { useBrowser } from "../tests/browser/page.mjs";
import { root } from "../tests/support/program.mjs";

const FOLDER = join(root, "web/gallery/pictures");
const SIZE = [300, 200];
const USUAL_SECONDS = 12;

/** The tick, where the usual moment shows little. The page chooses each preset's layers and zoom. */
const TICKS = {
  outbreak: 700,
  town: 600,
  classic: 220,
  siege: 120,
  hordes: 900,
  scent: 100,
  "scent-large": 100,
  "scent-tuned": 100,
  "pursuit-one": 130,
  "couzin-torus": 900,
  "couzin-dynamic": 900,
  "vicsek-order": 300,
  "vicsek-bands": 1200,
  "vicsek-topological": 60,
  flock: 900,
  "flock-hawks": 500,
  herring: 1000,
  "herring-together": 450,
  "herring-split": 1200,
  granular: 45000,
  continuum: 150,
  ants: 500,
  "wolf-sheep-small": 20,
  schelling: 30,
  "schelling-small": 30,
  "chemistry-hunter": 22,
  "network-epidemic": 35,
  "network-hubs": 14,
  sugarscape: 12,
  crowd: 40,
  "chemistry-jellyfish": 150,
  "cells-sorting": 6000,
};

/** Runs in the page. Frames what is drawn: all of a small group, or the middle of a full world. */
function photograph([width, height, framesAgents, spaceless]) {
  const [ground, world] = ["ground", "world"].map((id) => document.getElementById(id));
  const boxOf = (canvas, share) => {
    const { data } = canvas.getContext("2d").getImageData(0, 0, canvas.width, canvas.height);
    const [xs, ys] = [[], []];
    for (let i = 0; i < data.length / 4; i += 3) {
      if (data[4 * i + 3] < 100) continue;
      xs.push(i % canvas.width);
      ys.push(Math.floor(i / canvas.width));
    }
    xs.sort((a, b) => a - b);
    const at = (list, part) => list[Math.floor(part * (list.length - 1))];
    return [at(xs, share), at(ys, share), at(xs, 1 - share), at(ys, 1 - share)];
  };
  const floor = boxOf(spaceless ? world : ground, 0);
  const group = boxOf(world, 0.01);
  const sideOf = ([left, top, right, bottom]) => Math.max(right - left, bottom - top);
  const isGroup = framesAgents && sideOf(group) < 0.8 * sideOf(floor);
  const [left, top, right, bottom] = isGroup ? group : floor;
  const isRound = ground.getContext("2d").getImageData(left + 3, top + 3, 1, 1).data[3] === 0;
  const whole = Math.max(right - left, ((bottom - top) * width) / height);
  const filling = Math.min(right - left, (ground.height * width) / height);
  const across = isGroup ? 1.15 * whole : isRound ? 1.04 * whole : filling;
  const down = (across * height) / width;

  const picture = Object.assign(document.createElement("canvas"), { width, height });
  const context = picture.getContext("2d");
  context.fillStyle = getComputedStyle(document.body).backgroundColor;
  context.fillRect(0, 0, width, height);
  context.imageSmoothingQuality = "high";
  // A world that is taller than the picture is cut where most of its agents are.
  const [, middle = (top + bottom) / 2] = boxOf(world, 0.5);
  const isCut = down < bottom - top;
  const y = isCut
    ? Math.max(top, Math.min(bottom - down, middle - down / 2))
    : (top + bottom - down) / 2;
  const corner = [(left + right - across) / 2, y];
  for (const canvas of [ground, world])
    context.drawImage(canvas, ...corner, across, down, 0, 0, width, height);
  return picture.toDataURL("image/webp", 0.6).split(",")[1];
}

async function take({ page, tab, client }, preset) {
  await client.command("setup", { preset });
  const { layout, map, scenery } = client.world;
  const tick = TICKS[preset] ?? Math.ceil(USUAL_SECONDS * layout.pace);
  await page.reload();
  await tab.sees("#status", "Connected");
  await tab.frameWhere(({ run }) => run === client.world.run);
  await tab.ready();
  const hasTrails = await page
    .locator("#layers label:has(:checked)", { hasText: "Trails" })
    .count();
  const step = async (ticks) => {
    const reply = await client.command("step", { ticks });
    await tab.frameWhere((frame) => frame.run === reply.run && frame.tick === reply.tick);
  };
  // A trail is made of the ticks that the page sees.
  const watched = hasTrails ? 40 : 0;
  await step(tick - 2 * watched);
  for (let i = 0; i < watched && !client.state.outcome; i++) await step(2);
  await page.waitForTimeout(client.world.model.three_dimensional ? 3500 : 300);
  await page.locator("#world:not([aria-busy])").waitFor();
  const { spaceless } = client.world.model;
  const picture = await page.evaluate(photograph, [
    ...SIZE,
    !map && scenery.length === 0,
    spaceless,
  ]);
  writeFileSync(join(FOLDER, `${preset}.webp`), Buffer.from(picture, "base64"));
}

const cleanups = [];
const after = (cleanup) => cleanups.unshift(cleanup);
try {
  const opened = await useBrowser(after).open({ after }, [], {
    viewport: { width: 1200, height: 660 },
  });
  const missing = opened.client.hello.presets
    .map(({ name }) => name)
    .filter((name) => !existsSync(join(FOLDER, `${name}.webp`)));
  for (const preset of process.argv.length > 2 ? process.argv.slice(2) : missing) {
    console.log(preset);
    await take(opened, preset);
  }
} finally {
  for (const cleanup of cleanups) await cleanup();
}
