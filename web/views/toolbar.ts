/** The buttons at the top right. Where there is no room, their names are for screen readers alone. */

import { button, byId, element } from "../ui/dom.ts";
import { type IconName, icon } from "../ui/icons.ts";

export interface Tool {
  id: string;
  name: string;
  icon: IconName;
  /** The tooltip. */
  help: string;
  /** Disables it for those who only watch, and while the server is out of reach. */
  controls?: boolean;
}

/** Buttons stand in the order of their adding. */
export function addTool(tool: Tool, onClick: () => void): HTMLButtonElement {
  const name = element("span", {}, tool.name);
  const made = button({ id: tool.id, title: tool.help }, onClick, icon(tool.icon), name);
  byId("open-help").before(
    tool.controls ? element("fieldset", { "data-control": true, disabled: true }, made) : made,
  );
  return made;
}
