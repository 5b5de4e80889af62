/** The range of a chart of means with intervals. */

import { extent } from "d3";
import type { Point } from "./line-chart.ts";

/** How far beyond the means an interval may widen the chart, as a share of their range. */
const MOST_MARGIN = 0.25;

/**
 * The interval from three runs is often many times as wide as a curve is high. So the means choose
 * the range, with any values in `held`, and a band that goes much further runs off the chart.
 */
export function domainOfMeans(points: Point[], held: number[] = []): [number, number] {
  const valued = points.filter(({ y }) => Number.isFinite(y));
  const [least = 0, most = 1] = extent([...valued.map(({ y }) => y), ...held]);
  const [low = least, high = most] = extent(
    valued.flatMap(({ low, high }) => [low, high]),
    (end) => end,
  );
  const margin = most > least ? MOST_MARGIN * (most - least) : Infinity;
  const bottom = Math.max(Math.min(low, least), least - margin);
  const top = Math.min(Math.max(high, most), most + margin);
  return [bottom, top > bottom ? top : bottom + 1];
}
