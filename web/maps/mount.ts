/** The map tools' dialogs. */

import { addMarkup } from "../ui/dom.ts";
import markup from "./dialogs.html";
import "./maps.css";

export function addMapDialogs(): void {
  addMarkup(markup);
}
