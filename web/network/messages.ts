/** A message that an agent got, in words. */

import { formatNumber } from "../chart/format.ts";
import type { Model } from "../protocol.ts";
import type { Message } from "./protocol.ts";

function listed(values: Message["values"]): string {
  const used = values.map(Boolean).lastIndexOf(true) + 1;
  return values
    .slice(0, Math.max(1, used))
    .map((value) => formatNumber(value))
    .join(", ");
}

/** What follows the other agent's name. That is the sender, unless the message came back. */
export function describeMessage(message: Message, model: Model): string {
  const { form, values, type, returned } = message;
  const field = message.field?.replaceAll("_", " ");
  const value = values[0] ?? 0;
  const number = formatNumber(value);
  if (returned && form === "claim") return `was claimed, with the result ${number}`;
  if (returned) return `had gone, so ${listed(values)}${field ? ` ${field}` : ""} came back`;
  switch (form) {
    case "set": {
      const labels = model.fields.find(({ name }) => name === message.field)?.labels;
      return `set ${field} to ${labels?.[value] ?? number}`;
    }
    case "add":
      return value < 0
        ? `took ${formatNumber(-value)} from ${field}`
        : `added ${number} to ${field}`;
    case "multiply":
      return `multiplied ${field} by ${number}`;
    case "divide":
      return `divided ${field} by ${number}`;
    case "remove":
      return "removed it";
    case "claim":
      return "won an exclusive claim on it";
    case "message":
      return `sent ${listed(values)}${type ? ` as type ${type}` : ""}`;
  }
}
