/** Which of a model's parameters, fields, layers and metrics mean anything with some values. */

import type { Condition, Model, Values } from "./protocol.ts";

/**
 * Whether `name` matters: it has no condition, or one of them holds. A condition on a parameter
 * that does not itself matter never holds.
 */
export function applies(model: Pick<Model, "conditions">, values: Values, name: string): boolean {
  const matters = (name: string, asking: string[]): boolean => {
    const rows = model.conditions.filter((row) => row.name === name);
    const holds = ({ on, values: wanted }: Condition) => {
      const value = values[on] ?? "";
      const isMet = wanted.includes(typeof value === "number" ? value !== 0 : value);
      return isMet && (asking.includes(on) || matters(on, [...asking, on]));
    };
    return rows.length === 0 || rows.some(holds);
  };
  return matters(name, [name]);
}
