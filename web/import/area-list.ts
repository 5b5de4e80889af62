/** The import step's list of areas, each with its name and the properties that its role has. */

import { type Area, ROLE_COLOURS, type Role } from "../maps/areas.ts";
import { button, element, titleOf } from "../ui/dom.ts";
import { icon } from "../ui/icons.ts";
import { readNumber } from "../ui/numbers.ts";
import { themed } from "../ui/theme.ts";

type Properties = Area["properties"];

const EXAMPLES: Partial<Record<Role, string>> = {
  zone: "speed_factor=0.6",
  exit: "from=0; until=60",
  door: "from=0; until=60",
};

const OWN_BOXES = ["role", "name", "kind", "count", "rate"];

/** Such as "speed_factor=0.6; exit=east". */
function otherProperties(properties: Properties): string {
  const others = Object.entries(properties).filter(([key]) => !OWN_BOXES.includes(key));
  return others.map(([key, value]) => `${key}=${value}`).join("; ");
}

/** The server judges what is no number. */
function typedValue(text: string, whole = false): string | number {
  const reading = readNumber(text, whole);
  return "value" in reading ? reading.value : text.trim();
}

function withOthers(properties: Properties, typed: string): Properties {
  const own = Object.entries(properties).filter(([key]) => OWN_BOXES.includes(key));
  const others = [...typed.matchAll(/([^\s=;]+)\s*=([^;]*)/g)].map(([, key = "", text = ""]) => [
    key,
    typedValue(text),
  ]);
  return Object.fromEntries([...others, ...own]);
}

function labelled(name: string, control: HTMLElement, onChange: (text: string) => void) {
  control.addEventListener("change", () => onChange((control as HTMLInputElement).value));
  return element("label", { class: "stacked" }, name, control);
}

/** `replace` gets the changed area, or undefined if it was deleted. */
export function areaRow(area: Area, kinds: string[], replace: (area?: Area) => void): HTMLElement {
  let { properties } = area;
  const { role, name, kind } = properties;
  const change = (changed: Properties) => {
    properties = changed;
    replace({ ...area, properties });
  };
  const box = (value: unknown, placeholder = "") =>
    element("input", { type: "text", value: `${value ?? ""}`, placeholder, autocomplete: "off" });
  const number = (key: string, label: string, placeholder: string) =>
    labelled(label, box(properties[key], placeholder), (text) =>
      change({ ...properties, [key]: typedValue(text, key === "count") }),
    );
  const hasAgents = role === "start" || role === "source";
  const choices = [...new Set([...kinds, ...(kind ? [`${kind}`] : [])])];
  const options = choices.map((each) => element("option", { selected: each === kind }, each));

  const row = element(
    "li",
    {},
    labelled(titleOf(role), box(name), (text) => change({ ...properties, name: text.trim() })),
    button({ class: "square", "aria-label": `Delete ${name}` }, () => replace(), icon("close")),
    element(
      "div",
      {},
      hasAgents &&
        choices.length > 1 &&
        labelled("Kind", element("select", {}, ...options), (text) =>
          change({ ...properties, kind: text }),
        ),
      hasAgents && number("count", "Head count", role === "start" ? "a share" : "no end"),
      role === "source" && number("rate", "A second", ""),
      (role === "exit" || role === "door") && number("rate", "Most a second", "no limit"),
      role !== "line" &&
        labelled(
          "Properties",
          box(otherProperties(properties), EXAMPLES[role] ?? "key=value; …"),
          (text) => change(withOthers(properties, text)),
        ),
    ),
  );
  row.style.borderColor = themed(ROLE_COLOURS[role]);
  return row;
}
