/** What the page's address carries: a token, which leaves the address bar, and perhaps a scenario. */

import { holdsScenario } from "./share/link.ts";
import { home } from "./site/home.ts";
import { storage } from "./ui/dom.ts";

/** Servers behind one host differ by their path. */
const storageKey = () => `tileswarm-token:${new URL(".", location.href).pathname}`;

/**
 * A tab keeps its own token, so that watching and controlling can go on side by side. A shared
 * copy of the controlling one lets links without a token work, such as those in reports.
 */
const storages = () => [storage("sessionStorage"), storage("localStorage")];

export function rememberToken(token: string, controls: boolean): void {
  const [own, shared] = storages();
  own?.setItem(storageKey(), token);
  if (controls) shared?.setItem(storageKey(), token);
}

export function takeToken(): string {
  const address = new URL(location.href);
  const given = address.searchParams.get("token");
  address.searchParams.delete("token");
  history.replaceState(null, "", address);
  return (
    given ??
    storages()
      .map((each) => each?.getItem(storageKey()))
      .find(Boolean) ??
    ""
  );
}

/** The token in something pasted, which may be a whole link. */
export function tokenIn(pasted: string): string {
  const query = /[?&](token=[^&#\s]*)/.exec(pasted)?.[1];
  return new URLSearchParams(query).get("token") ?? pasted.trim();
}

/** Whether the page was opened by a link that holds a scenario. */
export let cameWithScenario = false;

/** The fragment that holds a scenario, if there is one. */
export function takeScenario(): string | null {
  const { hash } = location;
  if (!holdsScenario(hash)) return null;
  cameWithScenario = true;
  if (home === "server") forgetScenario();
  return hash;
}

export function forgetScenario(): void {
  history.replaceState(null, "", location.pathname + location.search);
}
