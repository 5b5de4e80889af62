/** The shapes of agents, seen from above. Each has a radius of about 1 and faces along +x. */

import { addPath, drawing } from "../ui/icons.ts";
import { themed } from "../ui/theme.ts";

interface Outline {
  body: string;
  /** Drawn darker on the body, when there is room. */
  detail?: string;
  /** Whether it turns to show its heading. */
  turns: boolean;
}

export interface Glyph {
  name: string;
  body: Path2D;
  detail: Path2D | undefined;
  turns: boolean;
}

/** No outline goes farther than this from its centre. */
export const GLYPH_REACH = 1.6;
export const DETAIL_COLOUR = "rgb(6 10 14 / 0.5)";

const circle = (x: number, y: number, r: number) =>
  `M${x + r} ${y}a${r} ${r} 0 1 1 ${-2 * r} 0a${r} ${r} 0 1 1 ${2 * r} 0z`;

/** The shadow behind a head. */
const HEAD = "M.2-.45A.46 .46 0 1 0 .2 .45 .53 .53 0 1 1 .2-.45z";

const ARROW: Outline = { body: "M1.35 0L-.95 .85-.45 0-.95-.85z", turns: true };

const OUTLINES: Record<string, Outline> = {
  arrow: ARROW,

  human: {
    body: "M1.5 0Q.9 .5 .3 .76A.84 .84 0 1 1 .3-.76Q.9-.5 1.5 0z",
    detail: HEAD,
    turns: true,
  },
  // Hunched shoulders and two reaching arms.
  zombie: {
    body:
      "M-.35-1.05L1.35-.92V-.6L.05-.62V-.45A.48 .48 0 1 1 .05 .45V.62L1.05 .66V.98L-.35 1.05" +
      "Q-.8 .9-.8 0T-.35-1.05z",
    detail: HEAD,
    turns: true,
  },
  victim: {
    body:
      "M1.25 0L.55 .32 .62 1.08 0 .64-.62 1.08-.55 .32-1.25 0-.55-.32-.62-1.08 0-.64" +
      " .62-1.08 .55-.32z",
    detail: circle(0, 0, 0.3),
    turns: false,
  },
  corpse: {
    body: "M0-.36L.62-.98 .98-.62 .36 0 .98 .62 .62 .98 0 .36-.62 .98-.98 .62-.36 0-.98-.62-.62-.98z",
    turns: false,
  },
  // A ration tin.
  food: {
    body: "M-.75-.7Q0-1.1 .75-.7V.7Q0 1.1-.75 .7z",
    detail: "M-.75-.35Q0 0 .75-.35V.2Q0 .55-.75 .2z",
    turns: false,
  },
  sprout: {
    body: "M-.13 1V.3Q-1.05 .3-1.05-.6-.2-.6 0 0 .1-.95 1.05-.95 1.1 .1 .13 .25V1z",
    turns: false,
  },
  weapon: {
    body: "M-1.05-.7H1.25V-.15H.2L.05 .25H-.3L-.45 .9H-1.1L-.85-.1-1.05-.25z",
    turns: false,
  },
  bird: {
    body: "M1.05 0L.6 .22Q.55 1-.75 1.4-.05 .7-.15 .25L-.9 0-.15-.25Q-.05-.7-.75-1.4 .55-1 .6-.22z",
    turns: true,
  },
  fish: {
    body: "M1.4 0Q.6 .95-.7 .14L-1.35 .6-1.15 0-1.35-.6-.7-.14Q.6-.95 1.4 0z",
    detail: circle(0.8, 0, 0.13),
    turns: true,
  },
  // The nucleus leads.
  cell: {
    body: "M1 0C1 .6 .5 .98-.05 .95S-.95 .55-.95 0-.6-.92-.05-.95 1-.6 1 0z",
    detail: circle(0.32, 0, 0.4),
    turns: true,
  },
  disc: { body: circle(0, 0, 1), detail: "M.95 0L.1 .4V-.4z", turns: true },
  // Shoulders and a head.
  walker: {
    body: "M0-1Q.42-1 .46-.42L.95 0 .46 .42Q.42 1 0 1-.55 1-.55 0T0-1z",
    detail: HEAD,
    turns: true,
  },
};

const outlineOf = (name: string) => (Object.hasOwn(OUTLINES, name) && OUTLINES[name]) || ARROW;

export const glyphTurns = (name: string) => outlineOf(name).turns;

/** A disc's detail is only there to show its heading. */
export const showsDetail = ({ name }: Glyph, hasHeading: boolean) => hasHeading || name !== "disc";

export function createGlyph(name: string): Glyph {
  const { body, detail, turns } = outlineOf(name);
  return { name, body: new Path2D(body), detail: detail ? new Path2D(detail) : undefined, turns };
}

/** The glyph as an element, for legends. */
export function glyphIcon(name: string, colour: string): SVGSVGElement {
  const { body, detail, turns } = outlineOf(name);
  const svg = drawing("glyph", "-1.5 -1.5 3 3");
  addPath(svg, body).style.fill = themed(colour);
  if (detail) addPath(svg, detail).setAttribute("fill", DETAIL_COLOUR);
  if (turns) svg.classList.add("turned");
  return svg;
}
