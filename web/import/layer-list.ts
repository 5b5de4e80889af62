/** The layers of a DXF drawing, each with what it is for. */

import { byId, element, fill } from "../ui/dom.ts";

export interface Layer {
  name: string;
  shapes: number;
  role: string | null;
}

const ROLES = {
  "": "left out",
  wall: "walls",
  obstacle: "solid shapes",
  floor: "the floor",
  exit: "exits",
  start: "starts",
};

/** `choose` gets a value for map_layers. The list is made anew only for other layers. */
export function showLayers(
  layers: Layer[] | undefined,
  isCurrent: boolean,
  choose: (choice: string) => void,
): void {
  const list = byId("import-layer-list");
  byId("import-layers").hidden = !layers;
  const boxes = () => [...list.querySelectorAll("select")];
  const choice = () => boxes().flatMap(({ name, value }) => (value ? `${name}:${value}` : []));
  if (`${boxes().map(({ name }) => name)}` !== `${(layers ?? []).map(({ name }) => name)}`) {
    const rows = (layers ?? []).map(({ name, shapes }) => {
      const options = Object.entries(ROLES).map(([value, say]) =>
        element("option", { value }, say),
      );
      const box = element("select", { name, "aria-label": `Layer ${name}` }, ...options);
      return element("label", {}, element("span", {}, `${name} (${shapes})`), box);
    });
    fill(list, ...rows);
  }
  // An empty choice would leave it to the names again.
  list.oninput = () => choose(`${choice()}` || ",");
  if (isCurrent) for (const [i, box] of boxes().entries()) box.value = layers?.[i]?.role ?? "";
}
