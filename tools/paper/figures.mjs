// The counterparts of the paper's figures, as the sections that web/paper/main.ts draws.
import { PUBLISHED } from "./published.mjs";
import {
  conversionTime,
  divergentShare,
  EQUAL_SPEED,
  finalFraction,
  isConvergent,
  isDivergent,
  isTotal,
  totalShare,
} from "./study.mjs";

const HUMANS = "humans at the start";
const TIME = "time (s)";
const FRACTION = { yLabel: "zombie fraction", yDomain: [0, 1] };
const SHARE = { yLabel: "share of runs", yDomain: [0, 1] };
const SPEED = { yLabel: "mean speed (m/s)", yDomain: [0, 4.2] };
const SHOWN_POPULATIONS = [10, 30, 40, 45, 50, 100];

/** A band from a handful of runs can reach past what is possible, so it is cut to the axis. */
function curve(name, estimates, key, [least, most] = [0, Number.POSITIVE_INFINITY]) {
  const cut = (bound) => (bound == null ? null : Math.min(most, Math.max(least, bound)));
  const points = estimates.map((at) => ({
    x: at[key],
    y: at.mean,
    low: cut(at.low),
    high: cut(at.high),
  }));
  return { name, points };
}

/** The paper's points for a figure, each curve to be drawn in the colour of ours at that speed. */
function paperCurves(figure, speeds = [EQUAL_SPEED]) {
  return PUBLISHED[figure].curves
    .filter(({ speed }) => speeds.includes(speed))
    .map(({ speed, points }) => ({
      name: speeds.length > 1 ? `paper, ${speed}` : "paper",
      beside: speeds.indexOf(speed),
      points: points.map(([x, y]) => ({ x, y })),
    }));
}

/** `curves` are pairs of a name and its estimates. */
function byPopulation(title, axis, curves, published = []) {
  const series = curves.map(([name, estimates]) => curve(name, estimates, "humans", axis.yDomain));
  return { title, lines: { options: { ...axis, xLabel: HUMANS, dots: true }, series, published } };
}

function overTime(title, axis, courseOf) {
  const series = SHOWN_POPULATIONS.map((humans) =>
    curve(`${humans} humans`, courseOf(humans), "time", axis.yDomain),
  );
  return { title, lines: { options: { ...axis, xLabel: TIME }, series } };
}

function byStart(study, estimate) {
  const among = (test) => study.across((runs) => estimate(runs.filter(test)));
  return [
    ["all runs", study.across(estimate)],
    ["divergent", among(isDivergent)],
    ["convergent", among(isConvergent)],
  ];
}

function bySpeed(study, estimate) {
  return study.speeds.map((speed) => [`${speed} m/s`, study.across(estimate, { speed })]);
}

function chaseFigures(study, { centre, agents, gaps }, [pathsTitle, gapTitle]) {
  const paths = agents.map((rows) => ({
    kind: rows[0].kind,
    points: rows.map(({ x, y }) => [x - centre.x, y - centre.y]),
  }));
  const options = { xLabel: TIME, yLabel: "distance (m)" };
  return [
    { title: pathsTitle, arena: { radius: study.manifest.scenario.arena_radius, paths } },
    { title: gapTitle, lines: { options, series: [{ name: "distance", points: gaps }] } },
  ];
}

function phaseDiagram(study) {
  return {
    title: "(a) Mean conversion time (s)",
    heat: {
      across: { title: HUMANS, labels: study.populations.map(String) },
      up: { title: "zombie speed (m/s)", labels: study.speeds.map((speed) => speed.toFixed(1)) },
      rows: study.speeds.map((speed) => study.across(conversionTime, { speed })),
    },
  };
}

function speedFigures(study) {
  const settled = study.settledSpeeds();
  const spread = settled.map((at) => ({
    ...at,
    low: at.mean - at.deviation,
    high: at.mean + at.deviation,
  }));
  const cumulant = settled.map(({ humans, binder }) => ({ humans, mean: binder }));
  return [
    overTime("(a) Over time", SPEED, (humans) => study.speedCourse(humans)),
    byPopulation(
      "(b) After 250 s",
      SPEED,
      [["mean and standard deviation over time", spread]],
      paperCurves("10b"),
    ),
    byPopulation("(c) Binder cumulant of the same", { yLabel: "U₄", zero: false }, [
      ["U₄", cumulant],
    ]),
  ];
}

export function sectionsOf(study) {
  return [
    {
      title: "Figure 4: one human, and two",
      note: "A lone zombie runs the inner circle and closes in. A pair keeps colliding and never does.",
      figures: [
        ...chaseFigures(study, study.one, ["(a) One zombie", "(b) Its distance from the human"]),
        ...chaseFigures(study, study.two, [
          "(c) Two zombies",
          "(d) From their midpoint to the human",
        ]),
      ],
    },
    {
      title: "Figure 6: convergent and divergent pursuit",
      note: "A start is convergent if the first two zombies stay within 2 m of each other for 3 s.",
      figures: [
        byPopulation("Divergent starts", SHARE, [
          ["of all runs", study.across(divergentShare)],
          ["of total conversions", study.across((runs) => divergentShare(runs.filter(isTotal)))],
        ]),
      ],
    },
    {
      title: "Figure 7: the zombie fraction",
      note: "Zombies and humans both run at 4 m/s.",
      figures: [
        overTime("(a) Over time", FRACTION, (humans) => study.course(humans, "zombie_fraction")),
        byPopulation("(b) At the end", FRACTION, byStart(study, finalFraction)),
      ],
    },
    {
      title: "Figure 8: slower and faster zombies",
      note: "Humans run at 4 m/s.",
      figures: [
        byPopulation(
          "(a) Final zombie fraction",
          FRACTION,
          bySpeed(study, finalFraction),
          paperCurves("8a", study.speeds),
        ),
        byPopulation(
          "(b) Total conversions",
          SHARE,
          bySpeed(study, totalShare),
          paperCurves("8b", study.speeds),
        ),
      ],
    },
    {
      title: "Figure 9: the time to total conversion",
      note: "Over the runs that reach it within 2,000 s; blank where under a tenth do.",
      figures: [
        phaseDiagram(study),
        byPopulation(
          "(b) At 4 m/s",
          { yLabel: "conversion time (s)" },
          byStart(study, conversionTime),
          paperCurves("9b"),
        ),
      ],
    },
    {
      title: "Figure 10: the mean speed",
      note: "At 4 m/s, over the runs that are still going. One who steps away from a contact counts as standing.",
      figures: speedFigures(study),
    },
  ];
}
