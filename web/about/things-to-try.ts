/** Reads the section "Things to try" of a model's text. docs/writing-a-model.md has its form. */

import { Lexer, type MarkedToken } from "marked";

/** An item such as "**No wolves** (`wolves=0`): The sheep boom." */
export interface Trial {
  label: string;
  /** Without one, it starts from the preset that has the model's name. */
  preset: string | undefined;
  set: Record<string, string>;
  /** What to watch for, in Markdown. */
  watch: string;
}

export interface ThingsToTry {
  /** All that the section's paragraphs write as code. Those that are parameters come first. */
  names: string[];
  trials: Trial[];
}

const TRIAL = /^\*\*([^*]+)\*\*\s+\(`([^`]+)`\):\s+(.+)$/s;

function readTrial(item: string): Trial[] {
  const [, label, code, watch] = TRIAL.exec(item) ?? [];
  if (!label || !code || !watch) return [];
  const words = code.trim().split(/\s+/);
  const preset = words[0]?.includes("=") ? undefined : words.shift();
  // A word with no value is passed on, so that the server says what is wrong with it.
  const pairs = words.map((word) => word.split("=")).map(([key, ...rest]) => [key, rest.join("=")]);
  return [{ label, preset, set: Object.fromEntries(pairs), watch }];
}

export function thingsToTry(about: string | null): ThingsToTry {
  const found: ThingsToTry = { names: [], trials: [] };
  let isInside = false;
  for (const block of Lexer.lex(about ?? "") as MarkedToken[]) {
    if (block.type === "heading") isInside = /^things to try$/i.test(block.text);
    else if (isInside && block.type === "list")
      found.trials.push(...block.items.flatMap(({ text }) => readTrial(text)));
    else if (isInside && block.type === "paragraph")
      found.names.push(...block.tokens.flatMap((t) => (t.type === "codespan" ? t.text : [])));
  }
  return found;
}
