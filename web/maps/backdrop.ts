/** The picture that the world's map was read from, if this browser has kept it. */

import type { Store } from "../state.ts";
import { isLight } from "../ui/theme.ts";
import { type Scene, worldBox } from "../world/scene.ts";
import type { Shelf } from "./shelf.ts";

let shown: { source: Blob; image?: ImageBitmap } | undefined;

export function followBackdrop(store: Store, shelf: Shelf): void {
  const update = async () => {
    const { map, values } = store.world ?? {};
    const source = map ? shelf.find(values?.map, map)?.backdrop : undefined;
    if (source === shown?.source) return;
    const next: typeof shown = source && { source };
    shown = next;
    if (next) next.image = await createImageBitmap(next.source).catch(() => undefined);
    store.setLayers({});
  };
  store.on("world", update);
  shelf.onChange(update);
}

export const hasBackdrop = () => shown?.image !== undefined;

export function paintBackdrop(scene: Scene): void {
  if (!shown?.image) return;
  const { context } = scene;
  context.save();
  // Paper turns dark with the theme, and colours keep their hue.
  if (!isLight()) context.filter = "invert(1) hue-rotate(180deg)";
  context.globalAlpha = 0.4;
  context.imageSmoothingQuality = "high";
  context.drawImage(shown.image, ...worldBox(scene));
  context.restore();
}
