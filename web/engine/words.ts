/** Tells a phase in words: what every tile does in it, and what happened to one agent. */

import { formatNumber } from "../chart/format.ts";
import { periods, shortest } from "../world/space.ts";
import type { World } from "../world/world.ts";
import type { Moment } from "./moment.ts";
import { type Phase, type TracedAgent, type TracedRequest, tileAt } from "./protocol.ts";

export const LESSONS: Record<Phase, string> = {
  publish: "Each tile sends its neighbours copies of the agents that they may need to see.",
  decide:
    "Agents choose what to do. For what another may want too, they must ask the tile that owns it.",
  negotiate:
    "Each tile rules on the requests for what it owns. A contest goes to the highest random priority.",
  commit: "Granted moves are made. An agent that leaves is put in a message to its new tile.",
  adopt: "Each tile takes in its newcomers. No agent is ever on two tiles, or on none.",
};

export const counted = (count: number, noun: string) =>
  `${formatNumber(count)} ${noun}${count === 1 ? "" : "s"}`;
export const tileName = (tile: number, { layout }: World) =>
  `tile\u00a0(${tileAt(tile, layout).join(",\u00a0")})`;

export function describeTotals({ phase, totals }: Moment): string {
  const { agents, published, acted, requests, granted, refused, crossed } = totals;
  return {
    publish: `${formatNumber(published)} of ${counted(agents, "agent")} copied`,
    decide: `${counted(acted, "agent")} acted, and made ${counted(requests, "request")}`,
    negotiate: `${counted(granted, "request")} granted, ${formatNumber(requests - granted)} refused`,
    commit: `${counted(crossed, "agent")} handed over, ${formatNumber(refused)} kept back`,
    adopt: `${counted(crossed, "agent")} taken in`,
  }[phase];
}

function wishInWords({ wish, from, to, target }: TracedRequest, world: World): string {
  const [width, height] = periods(world);
  const distance = formatNumber(
    Math.hypot(shortest(to[0] - from[0], width), shortest(to[1] - from[1], height)),
    2,
  );
  return {
    move: `for leave to move ${[distance, world.model.length_unit].filter(Boolean).join(" ")}`,
    birth: "for a place for its child",
    claim: `for a claim on agent ${target}`,
    patch: "to take from a patch",
    addition: "to add to a patch",
  }[wish];
}

function reasonFor({ answer, rival, wish }: TracedRequest): string {
  return {
    granted: "",
    held: "another agent held that spot when the stage began",
    outdrawn: `agent ${rival} wanted the same, and drew a higher priority`,
    full: "the cell had no room left",
    vanished: wish === "patch" ? "the patch was empty" : "the target had been removed",
  }[answer];
}

const NOUNS = {
  move: "move",
  birth: "birth",
  claim: "claim",
  patch: "claim",
  addition: "addition",
};

/** A few words, to write beside the agent. */
export function verdictOf({ answer, rival }: TracedRequest): string {
  return {
    granted: "granted",
    held: "spot is held",
    outdrawn: `lost to ${rival}`,
    full: "cell is full",
    vanished: "gone",
  }[answer];
}

function publishing({ published, tile, gathered }: TracedAgent, world: World): string[] {
  const home = tileName(tile, world);
  return [
    published
      ? `It is on ${home}, which sends a copy of it to the tiles around.`
      : `It is on ${home}. No other tile can see it, so no copy is sent.`,
    gathered > 0 ? `The tile's viewer gathers ${counted(gathered, "agent")} to look at.` : "",
  ];
}

function deciding(agent: TracedAgent, requests: TracedRequest[], world: World): string[] {
  if (agent.removed) return ["It is removed from the world."];
  if (!agent.acted) return ["Its kind does not act in this stage."];
  const asks = requests.map((request) => {
    const judge =
      request.judge === agent.tile
        ? "its own tile"
        : `the neighbouring ${tileName(request.judge, world)}`;
    return `It asks ${judge} ${wishInWords(request, world)}.`;
  });
  if (agent.jumped) return [...asks, "It will jump to a random free cell."];
  if (`${agent.from}` !== `${agent.to}`)
    return [...asks, "Its move needs nobody's leave, so it is made at once."];
  return asks.length > 0 ? asks : ["It stays where it is, and asks for nothing."];
}

function ruling(request: TracedRequest, world: World): string {
  const judge = `T${tileName(request.judge, world).slice(1)}`;
  return request.answer === "granted"
    ? `${judge} grants the ${NOUNS[request.wish]}.`
    : `${judge} refuses the ${NOUNS[request.wish]}: ${reasonFor(request)}.`;
}

function committing(request: TracedRequest, world: World): string {
  const { wish, answer, crossed, judge, tile } = request;
  if (answer !== "granted")
    return wish === "move" ? "It stays where it was." : `Nothing comes of the ${NOUNS[wish]}.`;
  if (wish !== "move") return `The ${NOUNS[wish]} has taken effect.`;
  if (crossed) return `It moves, and its tile hands it over to ${tileName(judge, world)}.`;
  return judge === tile ? "It moves." : "It was removed before it could leave.";
}

function adopting(agent: TracedAgent, requests: TracedRequest[], world: World): string {
  const crossing = requests.find(({ wish, crossed }) => wish === "move" && crossed);
  if (crossing)
    return `It is taken in by ${tileName(crossing.judge, world)}, which owns it from now on.`;
  return agent.jumped ? "It is dealt to a tile with a free cell." : "It has not changed tiles.";
}

export function tellStory(moment: Moment, id: number, world: World): string {
  const agent = moment.agents.find((agent) => agent.id === id);
  if (!agent) return "It was not in the world when this stage began.";
  const requests = moment.requests.filter((request) => request.id === id);
  const each = (tell: (request: TracedRequest, world: World) => string, otherwise: string) =>
    requests.length > 0
      ? [...new Set(requests.map((request) => tell(request, world)))]
      : [otherwise];
  const sentences = {
    publish: () => publishing(agent, world),
    decide: () => deciding(agent, requests, world),
    negotiate: () => each(ruling, "It asked for nothing, so no tile rules on it."),
    commit: () => each(committing, "It has no move waiting."),
    adopt: () => [agent.removed ? "Its tile sweeps it away." : adopting(agent, requests, world)],
  };
  return sentences[moment.phase]().join(" ").trim();
}
