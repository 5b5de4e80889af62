// The points of the paper's figures, and how far a study is from them.
// They were read off the published plots by a model, to about ±0.02, ±15 s and ±0.05 m/s.
import * as d3 from "d3";
import { conversionTime, EQUAL_SPEED, finalFraction, totalShare } from "./study.mjs";

/** Values at 10, 15, 20 and so on humans, and then pairs of a population and a value. */
const curve = (speed, values, further = []) => ({
  speed,
  points: [...values.map((value, i) => [10 + 5 * i, value]), ...further],
});

const byRuns = (estimate) => (study, speed) => study.across(estimate, { speed });

export const PUBLISHED = {
  "8a": {
    what: "final zombie fraction",
    fitted: true,
    ours: byRuns(finalFraction),
    curves: [
      curve(3.8, [0.19, 0.16, 0.16, 0.15, 0.19, 0.29, 0.46, 0.68, 0.97]),
      curve(3.9, [0.28, 0.28, 0.33, 0.34, 0.36, 0.5, 0.65, 0.87, 1]),
      curve(4, [0.49, 0.49, 0.49, 0.48, 0.51, 0.7, 0.93, 0.99, 1]),
      curve(4.1, [0.51, 0.45, 0.46, 0.48, 0.85, 1, 1, 1, 1]),
      curve(4.2, [0.7, 0.7, 0.74, 0.75, 0.97, 1, 1, 1, 1]),
    ],
  },
  "8b": {
    what: "share of total conversions",
    ours: byRuns(totalShare),
    curves: [
      curve(3.8, [0.03, 0.04, 0.06, 0.06, 0.09, 0.15, 0.29, 0.46, 0.71]),
      curve(4, [0.36, 0.41, 0.44, 0.43, 0.48, 0.68, 0.92, 0.99, 1]),
    ],
  },
  "9b": {
    what: "conversion time (s)",
    digits: 0,
    ours: byRuns(conversionTime),
    curves: [curve(EQUAL_SPEED, [135, 115, 95, 90, 150, 390, 430, 240, 155])],
  },
  "10b": {
    what: "mean speed (m/s)",
    ours: (study) => study.settledSpeeds(),
    curves: [
      curve(
        EQUAL_SPEED,
        [3.87, 3.9, 3.93, 3.95, 3.95, 3.94, 3.85, 3.55, 3],
        [
          [55, 1.95],
          [70, 1.75],
          [100, 1.5],
        ],
      ),
    ],
  },
};

/** Each of a figure's points with our value there, which is null where the study has none. */
function pointsOf(study, { curves, ours }) {
  return curves.flatMap(({ speed, points }) => {
    const found = d3.index(ours(study, speed), ({ humans }) => humans);
    return points.map(([humans, paper]) => ({
      speed,
      humans,
      paper,
      here: found.get(humans)?.mean ?? null,
    }));
  });
}

/** For each figure, a row of [figure, quantity, use, points compared, mean error, worst error]. */
export function errorsOf(study) {
  return Object.entries(PUBLISHED).map(([figure, published]) => {
    const { what, fitted, digits = 3 } = published;
    const points = pointsOf(study, published);
    const known = points.filter(({ here }) => here !== null);
    const error = ({ here, paper }) => Math.abs(here - paper);
    const worst = d3.greatest(known, error);
    return [
      figure,
      what,
      fitted ? "fitted" : "test",
      `${known.length} of ${points.length}`,
      d3.mean(known, error)?.toFixed(digits) ?? "",
      worst ? `${error(worst).toFixed(digits)} at ${worst.humans} humans, ${worst.speed} m/s` : "",
    ];
  });
}

/** Each curve of figure 8a as [speed, the paper's mean height, ours], to show their order. */
export function heightsOf(study) {
  const known = pointsOf(study, PUBLISHED["8a"]).filter(({ here }) => here !== null);
  return d3
    .groups(known, ({ speed }) => speed)
    .map(([speed, points]) => [
      speed,
      ...["paper", "here"].map((whose) => d3.mean(points, (point) => point[whose])),
    ]);
}
