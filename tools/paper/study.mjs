// The files that `make paper` gathers, and the paper's observables on them.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import * as d3 from "d3";
import { binder, meanOf, NO_ESTIMATE, shareOf } from "./statistics.mjs";

/** The humans' top speed in m/s, and the zombies' in most figures. */
export const EQUAL_SPEED = 4;

/** The paper takes the mean speed to be stationary from this second on. */
const SETTLED = 250;

export const isTotal = (run) => run.conversion_time !== null;
export const isConvergent = (run) => run.convergent === 1;
export const isDivergent = (run) => run.convergent === 0;

export const totalShare = (runs) => shareOf(runs, isTotal);

export function finalFraction(runs) {
  const fractions = runs.map((run) => run.zombie_fraction);
  return meanOf(fractions, 1);
}

/** Leaves out runs in which no second zombie lived to start a pursuit. */
export function divergentShare(runs) {
  return shareOf(
    runs.filter((run) => run.convergent !== null),
    isDivergent,
  );
}

/** As in the paper, there is no value if under a tenth of the runs end in total conversion. */
export function conversionTime(runs) {
  const time = meanOf(runs.map((run) => run.conversion_time));
  return time.n >= runs.length / 10 ? time : NO_ESTIMATE;
}

function readTable(...path) {
  return d3.csvParse(readFileSync(join(...path), "utf8"), d3.autoType);
}

/** A run of one or two humans: each agent's rows, and the gap from the zombies' mean to the prey. */
function readChase(folder, name) {
  const rows = readTable(folder, name);
  const moments = d3.groups(rows, (row) => row.time);
  const gaps = moments.flatMap(([time, agents]) => {
    const prey = agents.filter(({ kind }) => kind === "human");
    const zombies = agents.filter(({ kind }) => kind === "zombie");
    if (prey.length !== 1 || zombies.length !== agents.length - 1) return [];
    const gap = ["x", "y"].map(
      (axis) => d3.mean(zombies, (zombie) => zombie[axis]) - prey[0][axis],
    );
    return { x: time, y: Math.hypot(...gap) };
  });
  const during = rows.filter(({ time }) => time >= gaps[0]?.x && time <= gaps.at(-1)?.x);
  const centre = rows.find(({ kind }) => kind === "zombie");
  return { centre, agents: [...d3.group(during, (row) => row.id).values()], gaps };
}

export class Study {
  constructor(folder) {
    const runs = [
      ...readTable(folder, "few", "runs.csv"),
      ...readTable(folder, "crowds", "runs.csv"),
    ];
    const series = readTable(folder, "crowds", "series.csv");
    const keys = [(row) => row.zombie_speed ?? EQUAL_SPEED, (row) => row.humans];
    const distinct = (key) => d3.sort(new Set(series.map(key)));
    this.manifest = JSON.parse(readFileSync(join(folder, "crowds", "study.json"), "utf8"));
    [this.speeds, this.populations] = keys.map(distinct);
    this.runGroups = d3.group(runs, ...keys);
    this.seriesGroups = d3.group(series, ...keys);
    this.one = readChase(folder, "one.csv");
    this.two = readChase(folder, "two.csv");
  }

  runs(humans, speed = EQUAL_SPEED) {
    return this.runGroups.get(speed)?.get(humans) ?? [];
  }

  /** An estimate for each population from `least` to `most`, which it names as `humans`. */
  across(estimate, { speed, least = 0, most = Number.POSITIVE_INFINITY } = {}) {
    return this.populations
      .filter((humans) => humans >= least && humans <= most)
      .map((humans) => ({ humans, ...estimate(this.runs(humans, speed), humans) }));
  }

  /** A metric's mean over the runs at equal speeds, as estimates with a `time`. */
  course(humans, metric) {
    return (this.seriesGroups.get(EQUAL_SPEED)?.get(humans) ?? []).map((row) => ({
      time: row.time,
      ...Object.fromEntries(Object.keys(NO_ESTIMATE).map((key) => [key, row[`${metric}_${key}`]])),
    }));
  }

  /** Equation 9, over the runs that are still going. */
  speedCourse(humans) {
    return this.course(humans, "running_speed").filter(({ n }) => n > 0);
  }

  /** Its moments over time, for each population that lasts long enough to have them. */
  settledSpeeds() {
    return this.populations.flatMap((humans) => {
      const settled = this.speedCourse(humans).filter(({ time }) => time >= SETTLED);
      const speeds = settled.map(({ mean }) => mean);
      if (speeds.length < 2) return [];
      return {
        humans,
        mean: d3.mean(speeds),
        deviation: d3.deviation(speeds),
        binder: binder(speeds),
      };
    });
  }
}
