/** What links, groups and messages add to the protocol, and to the page's state. */

import { applies } from "../conditions.ts";
import type { Model, Values } from "../protocol.ts";

export interface LinkSet {
  name: string;
  help: string | null;
  directed: boolean;
  values: string[];
}

export interface Ties {
  links: Record<string, { source: number[]; target: number[] }>;
  groups: Record<string, { id: number[]; group: number[] }>;
}

/** The first of `count` agents. */
export interface Others {
  set: string;
  count: number;
  id: number[];
}

export interface Message {
  tick: number;
  from: number;
  to: number;
  form: "set" | "add" | "multiply" | "divide" | "remove" | "message" | "claim";
  returned: boolean;
  field?: string;
  type?: number;
  values: (number | null)[];
}

declare module "../protocol.ts" {
  interface Model {
    links?: LinkSet[];
    /** Only a social model has these two. */
    groups?: { name: string; help: string | null }[];
    spaceless?: boolean;
  }
  interface Frame {
    /** The ties are left out while they are as in the frame before. */
    network?: { whole: boolean } & Partial<Ties>;
  }
  interface Detail {
    links?: (Others & { incoming: boolean; values?: (number | null)[][] })[];
    groups?: (Others & { group: number })[];
    messages?: { since: number; count: number; latest: Message[] } | null;
  }
  interface View {
    network?: boolean;
    around?: number;
  }
}

declare module "../state.ts" {
  interface Layers {
    /** The sets of links and groups that the user has turned off, as "model/set". */
    hiddenSets?: string[];
  }
}

export const setKey = (model: Model, set: string) => `${model.model}/${set}`;

/** The sets of links, and then of groups, that mean something with these values. */
export function setsOf(model: Model, values: Values): { name: string; help: string | null }[] {
  const all = [...(model.links ?? []), ...(model.groups ?? [])];
  return all.filter(({ name }) => applies(model, values, name));
}

export const isSocial = (model: Model) => model.groups !== undefined;
