/** The import step's storeys: which is shown, its name and height, and the stairs down from it. */

import { button, byId, element, fill, onClick } from "../ui/dom.ts";
import { icon } from "../ui/icons.ts";
import { readNumber } from "../ui/numbers.ts";
import { showError } from "../views/toast.ts";
import type { Building } from "./building.ts";
import type { Draft, Stair } from "./draft.ts";

export interface StoreyHost {
  change(make: (draft: Draft) => void): void;
  showStorey(draft: Draft): void;
  removeStorey(): void;
}

function field(label: string, value: string | number, take: (text: string) => void): HTMLElement {
  const box = element("input", { type: "text", value, autocomplete: "off" });
  box.addEventListener("change", () => take(box.value.trim()));
  return element("label", { class: "stacked" }, label, box);
}

function numberField(label: string, value: number, take: (value: number) => void): HTMLElement {
  return field(label, value, (text) => {
    const typed = readNumber(text);
    if ("problem" in typed) showError(typed.problem);
    else take(typed.value);
  });
}

export class StoreyPanel {
  constructor(private readonly host: StoreyHost) {
    onClick("import-remove-storey", () => host.removeStorey());
  }

  /** Call it when the storeys or stairs are others, and not as one is typed in. */
  show(building: Building, draft: Draft): void {
    const { host } = this;
    byId("import-storey").hidden = byId("import-remove-storey").hidden = !building.isTall;
    this.showTabs(building, draft);
    const set = (change: Partial<Draft["storey"]>) => {
      host.change(({ storey }) => Object.assign(storey, change));
      this.showTabs(building, draft);
    };
    fill(
      byId("import-storey"),
      field("Storey", draft.storey.name, (name) => set({ name })),
      numberField("Elevation, m", draft.storey.elevation, (elevation) => set({ elevation })),
    );
    const stairs = building.neighbour(draft, -1) ? draft.markings.stairs : [];
    fill(byId("import-stairs"), ...stairs.map((_, index) => this.stairRow(building, draft, index)));
  }

  private showTabs(building: Building, shown: Draft): void {
    const tabs = building.storeys.map((draft) =>
      button(
        { "aria-pressed": `${draft === shown}` },
        () => this.host.showStorey(draft),
        draft.storey.name,
      ),
    );
    const hadFocus = byId("import-storeys").contains(document.activeElement);
    fill(byId("import-storeys"), ...(building.isTall ? tabs : []));
    if (hadFocus) tabs[building.storeys.indexOf(shown)]?.focus();
  }

  private stairRow(building: Building, draft: Draft, index: number): HTMLElement {
    const { name = "", width = 0 } = draft.markings.stairs[index] ?? {};
    const replace = (change?: Partial<Stair>) =>
      this.host.change(() => {
        const stairs = draft.markings.stairs.flatMap((old, i) =>
          i !== index ? old : change ? { ...old, ...change } : [],
        );
        draft.mark({ stairs });
      });
    const remove = () => {
      replace();
      this.show(building, draft);
    };
    return element(
      "li",
      {},
      field("Stair", name, (name) => replace({ name })),
      numberField("Width, m", width, (width) => replace({ width })),
      button({ class: "square", "aria-label": `Delete ${name}` }, remove, icon("close")),
    );
  }
}
