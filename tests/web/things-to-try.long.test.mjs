// Every button of "Things to try" is run as the page runs it, and must do what its words say.
import assert from "node:assert/strict";
import { test } from "node:test";
import { result, settings } from "../support/program.mjs";
import { load } from "./module.mjs";

const { thingsToTry } = await load("about/things-to-try.ts");

/** By model and label: the ticks to run, and what then holds of its metrics and the preset's. */
const CLAIMS = {
  outbreak: {
    "Arm the humans": [600, (m, usual) => m.humans > 180 && m.zombies < 5 && usual.humans < 120],
    "Blind the zombies": [600, (m, usual) => m.humans > 170 && usual.humans < 120],
    "Sound alone": [500, (m, usual) => m.in_hordes > 0.9 && m.alignment < usual.alignment / 2],
  },
  scent: {
    "Mind only zombies": [400, (m, usual) => m.humans > 1.5 * usual.humans],
    "Weak zombies": [150, (m) => m.zombies === 0],
  },
  pursuit: {
    "A slower zombie": [1200, (m, usual) => m.zombies === 1 && usual.zombie_fraction > 0.8],
    "Fight back": [1200, (m, usual) => m.zombie_fraction < 0.2 && usual.zombie_fraction > 0.8],
  },
  flock: {
    "No alignment": [400, (m, usual) => m.flock_order < 0.35 && usual.flock_order > 0.6],
    "No separation": [400, (m, usual) => m.spacing < usual.spacing / 5],
  },
  couzin: {
    Swarm: [450, (m) => m.order < 0.3 && m.angular_momentum < 0.3],
    Mill: [450, (m) => m.order < 0.5 && m.angular_momentum > 0.6],
    School: [450, (m) => m.order > 0.95],
  },
  herring: {
    "Ripe together": [850, (m) => m.time_split === 0 && m.spent === 300],
    "Ripe far apart": [900, (m) => m.time_split > 0.5],
  },
  vicsek: {
    "Little noise": [400, (m) => m.order > 0.95],
    "Much noise": [400, (m) => m.order < 0.2],
    "Short sight": [400, (m, usual) => m.order < 0.3 && usual.order > 0.6],
  },
  boids: {
    "Strong alignment": [400, (m) => m.order > 0.95],
    "No alignment": [400, (m) => m.order < 0.15],
  },
  crowd: {
    "Cut the corners": [800, (m, usual) => m.arrived < 0.95 * usual.arrived],
    "Twice the crowd": [200, (m, usual) => m.mean_speed < usual.mean_speed / 2],
  },
  continuum: {
    "Twice the people": [400, (m, usual) => m.flow < 1.3 * usual.flow && m.flow > 0],
  },
  "wolf-sheep": {
    "No wolves": [200, (m, usual) => m.sheep > 2 * usual.sheep && m.grass < 0.6 * usual.grass],
    "Slow grass": [200, (m, usual) => m.wolves === 0 && m.sheep > 500 && usual.wolves > 500],
  },
  ants: {
    "No scent": [500, (m, usual) => m.delivered > 0 && m.delivered < usual.delivered / 2],
    "Fleeting scent": [500, (m, usual) => m.delivered < usual.delivered / 2],
  },
  schelling: {
    "Easy to please": [3, (m, usual) => m.happy > 7950 && usual.happy < 7900],
    "Hard to please": [20, (m) => m.happy < 80],
  },
  wealth: {
    "Only give upwards": [100, (m, usual) => m.broke > 0.8 && usual.broke < 0.6],
    "A heavy tax": [100, (m, usual) => m.gini > 0.4 && m.gini < Math.min(0.6, usual.gini)],
    "Ten coins each": [100, (m, usual) => m.broke < 0.1 && m.gini < usual.gini],
  },
  sugarscape: {
    "No trade": [80, (m, usual) => m.deals === 0 && m.traders < usual.traders],
    "Small appetites": [80, (m, usual) => m.traders >= 180 && m.deals > 2 * usual.deals],
    "Nothing grows back": [80, (m) => m.traders === 0],
  },
  "network-epidemic": {
    "Wash your hands": [300, (m, usual) => m.ill === 0 && m.well > 0.9 && usual.well < 0.5],
    "A few hubs": [25, (m, usual) => m.ill > 3 * usual.ill],
    "Only neighbours": [300, (m) => m.ill === 0 && m.well > 0.75],
    "Immunity fades": [300, (m, usual) => m.ill > 0.1 && usual.ill === 0],
  },
  cells: {
    "Types that part": [1500, (m, usual) => m.unlike_neighbours < usual.unlike_neighbours / 2],
    "Types that mix": [1500, (m, usual) => m.unlike_neighbours > 1.3 * usual.unlike_neighbours],
  },
  chemistry: {
    "One flock": [300, (m) => m.order > 0.9],
    "One swarm": [300, (m) => m.order < 0.3],
  },
  granular: {
    "A wider box": [6000, (m) => m.light_energy < 1e-3 && Math.abs(m.floor_hits - 1) < 0.05],
  },
};

const runs = new Map();
function metricsOf(preset, set, ticks) {
  const args = ["run", preset, ...settings(set), "--ticks", ticks, "--threads", 1];
  if (!runs.has(`${args}`)) runs.set(`${args}`, result(args).metrics);
  return runs.get(`${args}`);
}

for (const name of new Set(result(["list", "--json"]).presets.map(({ model }) => model))) {
  test(`${name} names its main settings, and its buttons keep their word`, () => {
    const { about, parameters } = result(["describe", name, "--json"]);
    const { names, trials } = thingsToTry(about);
    assert.ok(names.length === 3 || names.length === 4, `${names}`);
    for (const each of names)
      assert.ok(
        parameters.some((p) => p.name === each),
        each,
      );
    assert.deepEqual(
      trials.map(({ label }) => label),
      Object.keys(CLAIMS[name]),
    );
    for (const { label, preset = name, set } of trials) {
      const [ticks, holds] = CLAIMS[name][label];
      const changed = metricsOf(preset, set, ticks);
      const usual = holds.length > 1 ? metricsOf(preset, {}, ticks) : undefined;
      assert.ok(holds(changed, usual), `${label}: ${JSON.stringify([changed, usual])}`);
    }
  });
}
