/** The world as it was after one phase of the last tick. */

import type { Frame } from "../protocol.ts";
import type { Layers } from "../state.ts";
import { Snapshot } from "../world/snapshot.ts";
import type { World } from "../world/world.ts";
import {
  PHASES,
  type Phase,
  type Place,
  type Totals,
  type Trace,
  type TracedAgent,
  type TracedRequest,
} from "./protocol.ts";

export interface Moment {
  trace: Trace;
  stage: number;
  phase: Phase;
  totals: Totals;
  /** Those of this stage. */
  agents: TracedAgent[];
  requests: TracedRequest[];
}

/** Undefined in the overview, and until a frame has brought the phases. */
export function momentOf(
  frame: Frame | undefined,
  { engine }: Pick<Layers, "engine">,
): Moment | undefined {
  const trace = frame?.trace;
  if (engine?.step == null || trace?.state !== "ready" || !trace.agents) return undefined;
  const stage = Math.floor(engine.step / PHASES.length);
  const [phase, totals] = [PHASES[engine.step % PHASES.length], trace.stages[stage]];
  if (!phase || !totals) return undefined;
  const agents = trace.agents.filter((agent) => agent.stage === stage);
  const requests = trace.requests.filter((request) => request.stage === stage);
  return { trace, stage, phase, totals, agents, requests };
}

export const hasReached = ({ phase }: Moment, other: Phase) =>
  PHASES.indexOf(phase) >= PHASES.indexOf(other);

type Row = [agent: { id: number; kind: number }, place: Place];

/** Where each agent of the stage stands. */
export function placesAt(moment: Moment): Row[] {
  if (!hasReached(moment, "decide")) return moment.agents.map((agent) => [agent, agent.from]);
  const made = hasReached(moment, "commit")
    ? moment.requests.filter(({ wish, answer }) => wish === "move" && answer === "granted")
    : [];
  const ends = new Map(made.map(({ id, to }) => [id, to]));
  return moment.agents
    .filter(({ removed }) => !removed)
    .map((agent) => [agent, ends.get(agent.id) ?? agent.to]);
}

/** Fine enough that nobody is nudged visibly. */
const GRAIN = 2 ** -10;

/** Those who are there once the stage is over. */
function placesAfter({ trace, stage }: Moment, now: Snapshot): Row[] {
  if (stage + 1 === trace.stages.length)
    return now.agents.map((agent) => [agent, [agent.x, agent.y]]);
  return (trace.agents ?? [])
    .filter((agent) => agent.stage === stage + 1)
    .map((agent) => [agent, agent.from]);
}

/**
 * The agents to draw, or undefined if the trace lacks some. It has their places and kinds, and the
 * rest of their looks is as it is now. Its tick is a fraction, so that they glide.
 */
export function snapshotAt(
  moment: Moment,
  frame: Frame,
  now: Snapshot,
  world: World,
): Snapshot | undefined {
  const { trace, stage, phase } = moment;
  if (!trace.whole) return undefined;
  const rows = phase === "adopt" ? placesAfter(moment, now) : placesAt(moment);
  const present = new Map(now.agents.map((agent) => [agent.id, agent]));
  const looks = rows.map(([{ id, kind }]) =>
    present.get(id)?.kind === kind ? present.get(id) : undefined,
  );
  // Where there are spots agents shrink to fit them, so that it is plain who holds which.
  const { kinds } = world.model;
  const largest = kinds.some(({ solid }) => solid) ? 0.3 * trace.spot : Infinity;
  const radii = rows.map(([{ kind }], i) =>
    Math.min(looks[i]?.radius ?? kinds[kind]?.radius ?? 0, largest),
  );
  const agents = {
    origin: [0, 0] as Place,
    scale: GRAIN,
    id: rows.map(([{ id }]) => id),
    kind: rows.map(([{ kind }]) => kind),
    x: rows.map(([, [x]]) => x / GRAIN),
    y: rows.map(([, [, y]]) => y / GRAIN),
    action: looks.map((agent) => agent?.action ?? 0),
    group: looks.map((agent) => agent?.group ?? -1),
    heading: looks.map((agent) =>
      agent && agent.heading >= 0 ? (agent.heading * 180) / Math.PI : -1,
    ),
    radius: radii.map((radius) => radius / GRAIN),
  };
  const steps = PHASES.length * trace.stages.length;
  const tick = frame.tick - 1 + (PHASES.length * stage + PHASES.indexOf(phase) + 1) / steps;
  return new Snapshot({ ...frame, tick, agents }, world);
}
