/** Lets the user click the place that an outbreak starts from, and shows how it spreads from there. */

import { pointer } from "d3";
import type { App } from "../app.ts";
import { play } from "../gallery/opening.ts";
import type { Point } from "../maps/frame.ts";
import type { Store } from "../state.ts";
import { button, byId, element, setPressed } from "../ui/dom.ts";
import { icon } from "../ui/icons.ts";
import type { SetupForm } from "../views/form.ts";
import type { Stage } from "./stage.ts";

const ARRIVAL = { layer: "arrival", column: "value", title: "Arrival" };

const hasStart = ({ world }: Store) =>
  world?.model.model === "outbreak" && world.values.from_one_place === true;

/** Among dots there is no agent to pick, so there the button need not be pressed first. */
export function clickMovesStart(store: Store): boolean {
  const isFree = store.frame?.agents === null && !store.layers.viewer;
  const mayMove = store.canControl && hasStart(store) && store.dropping === null;
  return mayMove && (store.choosingStart || isFree);
}

export function mountStartPlace(app: App, form: SetupForm, { canvas, camera }: Stage): void {
  const { store } = app;
  const toggle = () => store.setChoosingStart(!store.choosingStart);
  const title = "Click the world, and the outbreak starts again from there";
  const chip = button(
    { id: "move-start", title },
    toggle,
    icon("follow"),
    element("span", {}, "Move the start"),
  );

  const startAt = async (event: Event, pixel: Point) => {
    if (!store.world || !clickMovesStart(store)) return;
    event.stopImmediatePropagation();
    const { width, height } = store.world.layout;
    const [x, y] = camera.lens.unproject(...pixel);
    if (x < 0 || y < 0 || x > width || y > height) return;
    const set = { start_x: +(x / width).toFixed(4), start_y: +(y / height).toFixed(4) };
    store.setChoosingStart(false);
    if (await form.restart({ set })) await play(app);
  };
  const first = { capture: true };
  canvas.addEventListener("click", (event) => startAt(event, pointer(event)), first);
  canvas.addEventListener(
    "keydown",
    (event) => event.key === "Enter" && startAt(event, camera.centre),
    first,
  );

  let hadStart = false;
  store.on("world", () => {
    if (hasStart(store) && !hadStart) store.setLayers({ heat: ARRIVAL });
    if (!hasStart(store) && store.layers.heat?.layer === ARRIVAL.layer && hadStart)
      store.setLayers({ heat: null });
    hadStart = hasStart(store);
  });
  store.on(["world", "status", "tool"], () => {
    if (!store.canControl || !hasStart(store)) chip.remove();
    else if (!chip.isConnected) byId("kinds").append(chip);
    setPressed(chip, store.choosingStart);
  });
}
