/** On paper: a picture of the world in place of the canvases, whose shape is the window's. */

import type { Store } from "../state.ts";
import { byId } from "../ui/dom.ts";
import type { Stage } from "../world/stage.ts";
import { WorldPicture } from "./picture.ts";
import "./print.css";

const SIDE = 1600;

export function mountPrinting(store: Store, stage: Stage): void {
  addEventListener("beforeprint", () => {
    const picture = new WorldPicture(store, stage, SIDE, true);
    picture.paint();
    picture.canvas.id = "printed";
    byId("clearing").before(picture.canvas);
  });
  addEventListener("afterprint", () => document.getElementById("printed")?.remove());
}
