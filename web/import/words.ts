/** What the import step tells the user: the next thing to do, and the server's findings. */

import type { Refusal } from "../protocol.ts";
import { titleOf } from "../ui/dom.ts";
import type { Building } from "./building.ts";
import type { Draft } from "./draft.ts";

/** The server names settings of the command line, for which this dialog has controls. */
const PAGE_WORDS: [RegExp, string][] = [
  [/map_unit to m\b/, "map_unit to metres"],
  [/ft or mercator/, "one of those"],
  [/map_unit/, "“Coordinates are”"],
  [/: set map_lines to \d+ to leave them out/, ""],
  [/give its door's place in map_doors/, "click its door"],
  [/is no way out\./, "is no way out, so Erase what blocks a passage, or leave out thicker lines."],
  [
    /See whether lettering or furniture is/,
    "It is yellow. Erase any lettering or furniture that is",
  ],
  [/Set map_width to its true width/, "Drag along a known length, or type the whole width"],
  [
    /walls\. If they are, lower map_lines/,
    "walls, or windows between rooms. People walk through those, so close them with Wall, or leave out fewer lines",
  ],
  [/ 'map info' lists them, and map_layers chooses others/, " Check them under Layers"],
  [/with map_layers/, "under Layers"],
  [/map_ink to/g, "“Walls are” to"],
  [/map_outside to exit/, "“Outdoors is” to “the way out”"],
  [/map_outside to/, "“Outdoors is” to"],
  [/map_(threshold|cell|width)/g, "the $1"],
];

/** The dialog asks about these itself. */
const ASKED = /each opening to it is an exit|^The map has no exit|^The file has no scale/;

const inPageWords = (text: string) =>
  PAGE_WORDS.reduce((said, [theirs, ours]) => said.replace(theirs, ours), text);

const lacksExit = ({ reading }: Draft) =>
  reading?.warnings.some((text) => text.startsWith("The map has no exit")) ?? false;

const GIVE_SCALE = "drag along a length that you know, or type the whole width.";

function askForExits({ reading }: Draft): string {
  return reading?.openings.length
    ? "Which openings are exits? Click each one. The others will be closed."
    : "Where do people leave? Click that door, or draw an exit across it.";
}

function nextInBuilding({ storeys, whole }: Building, shown: Draft): string | undefined {
  const unscaled = storeys.find(({ metres }) => !metres);
  const cutOff = storeys.slice(1).find(({ markings }) => markings.stairs.length === 0);
  if (unscaled) return `Give the scale of ${unscaled.storey.name}: ${GIVE_SCALE}`;
  if (whole?.refusal) return `${titleOf(whole.refusal.slice(0, 1))}${whole.refusal.slice(1)}.`;
  if (storeys.every(lacksExit))
    return shown === storeys[0]
      ? askForExits(shown)
      : "No storey has an exit. Show the one by which people leave, and click its exits.";
  if (!cutOff || !lacksExit(cutOff)) return undefined;
  return `Draw the stairs down from ${cutOff.storey.name}: choose Stairs, and drag from the top step to the bottom one.`;
}

/** What an evacuation still needs. Without it, its time would rest on a guess. */
export function nextStep(building: Building, draft: Draft): string | undefined {
  if (building.isTall) return nextInBuilding(building, draft);
  if (!draft.reading?.evacuates || !draft.hasOutline) return undefined;
  if (!draft.metres) return `Give the scale: ${GIVE_SCALE}`;
  return draft.isGuessed || lacksExit(draft) ? askForExits(draft) : undefined;
}

/** Each storey shows its own sealed rooms, but only the whole shows one that no stair serves. */
export function findingsOfWhole({ whole }: Building): string[] {
  const sealed = whole?.warnings.filter((text) => text.includes("sealed off from every exit"));
  return (sealed ?? []).map((text) => `In the whole building, ${text}`);
}

export function findingsOf(draft: Draft, refusal: Refusal | undefined): string[] {
  const { reading, markings } = draft;
  if (refusal || !reading) return refusal ? [inPageWords(refusal.message)] : [];
  const asks = reading.evacuates && draft.hasOutline;
  const findings = reading.warnings.filter(
    (text) => !((asks || draft.isStorey) && ASKED.test(text)),
  );
  const hasStart = markings.areas?.some(({ properties }) => properties.role === "start");
  if (asks && !reading.outlined && reading.openings.length === 0 && !hasStart)
    findings.push(
      "No outline of a building was found, so people would start all over the sheet. Crop it to the building, close wide gaps with Wall, or draw a start.",
    );
  return findings.map(inPageWords);
}
