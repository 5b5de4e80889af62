/** Light, dark, or as the system has it. Print is always light. */

import { byId } from "../ui/dom.ts";
import { setTheme, type Theme } from "../ui/theme.ts";

const KEY = "tileswarm-theme";

function storage(): Storage | undefined {
  try {
    return localStorage;
  } catch {
    return undefined; // The browser forbids storage; the choice then lasts until a reload.
  }
}

export function mountThemeChoice(): void {
  const choice = byId<HTMLSelectElement>("theme");
  const apply = () => setTheme((choice.value || "system") as Theme);
  choice.value = storage()?.getItem(KEY) ?? "system";
  choice.addEventListener("change", () => {
    storage()?.setItem(KEY, choice.value);
    apply();
  });
  addEventListener("beforeprint", () => setTheme("light"));
  addEventListener("afterprint", apply);
  apply();
}
