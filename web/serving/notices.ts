/** Lines over the world about the server's own state. Each has its place, and stays while it holds. */

import { byId, type Child, element, setText } from "../ui/dom.ts";

export class Notice {
  private readonly text = element("p");
  private readonly plate: HTMLElement;

  constructor(id: string, ...controls: Child[]) {
    this.plate = element(
      "div",
      { id, class: "notice plate", hidden: true },
      this.text,
      ...controls,
    );
    const holder =
      document.getElementById("notices") ??
      byId("clearing").appendChild(element("div", { id: "notices", role: "status" }));
    holder.append(this.plate);
  }

  /** Nothing hides it. */
  show(text?: string | null): void {
    this.plate.hidden = !text;
    setText(this.text, text ?? "");
  }
}
