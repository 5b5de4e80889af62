/** The part of an inspector's card that lists an agent's links, groups and messages. */

import "./network.css";
import { formatNumber } from "../chart/format.ts";
import type { Detail, Model } from "../protocol.ts";
import type { Store } from "../state.ts";
import { button, type Child, element, fill, titleOf } from "../ui/dom.ts";
import { themed } from "../ui/theme.ts";
import { colourer } from "../world/colours.ts";
import { Mover } from "../world/motion.ts";
import { describeMessage } from "./messages.ts";
import { type Others, setsOf } from "./protocol.ts";

type Links = NonNullable<Detail["links"]>[number];

/** Is made anew only when what it shows has changed, and then keeps the keyboard's place. */
class Part {
  readonly root = element("section");
  private shown = "";

  show(content: unknown, make: () => Child[]): void {
    const text = JSON.stringify(content) ?? "";
    if (text === this.shown) return;
    this.shown = text;
    const focused = this.root.querySelector<HTMLElement>(":focus")?.dataset.agent;
    fill(this.root, ...make());
    if (focused)
      this.root
        .querySelector<HTMLElement>(`[data-agent="${focused}"]`)
        ?.focus({ preventScroll: true });
  }
}

function heading(title: string, note: string): HTMLElement {
  return element("h3", {}, title, " ", element("small", {}, note));
}

export class Acquaintances {
  private readonly links = new Part();
  private readonly groups = new Part();
  private readonly messages = new Part();
  readonly root = element(
    "div",
    { class: "acquaintances" },
    this.links.root,
    this.groups.root,
    this.messages.root,
  );

  constructor(
    private readonly store: Store,
    private readonly goTo: (id: number) => void,
  ) {}

  update({ links = [], groups = [], messages }: Detail, model: Model): void {
    const names = setsOf(model, this.store.values).map(({ name }) => name);
    const useful = links.filter(
      ({ set, count }) => names.includes(set) && (count > 0 || model.groups),
    );
    this.links.show(useful, () => useful.flatMap((each) => this.linkList(each, model)));
    this.groups.show(groups, () =>
      groups.flatMap((each) => [
        heading(
          `${titleOf(each.set)} ${each.group}`,
          `with ${formatNumber(each.count)} ${each.count === 1 ? "other" : "others"}`,
        ),
        this.chips(each),
      ]),
    );
    this.messages.show(messages, () =>
      messages === undefined ? [] : this.messageList(messages, model),
    );
    this.colourChips(model);
  }

  private linkList(links: Links, model: Model): Child[] {
    const set = model.links?.find(({ name }) => name === links.set);
    const way = set?.directed ? (links.incoming ? " to this one" : " from this one") : "";
    const valuesOf = (index: number) =>
      links.values?.[index]
        ?.map((value, i) => `${set?.values[i]} ${formatNumber(value)}`)
        .join(", ");
    return [
      heading(titleOf(links.set), `${links.count ? formatNumber(links.count) : "none"}${way}`),
      this.chips(links, valuesOf),
    ];
  }

  private chips({ id: ids, count }: Others, noteOf?: (index: number) => string | undefined): Child {
    const more =
      count > ids.length && element("small", {}, `and ${formatNumber(count - ids.length)} more`);
    return (
      count > 0 &&
      element(
        "div",
        { class: "chips" },
        ...ids.map((id, index) => this.chip(id, noteOf?.(index))),
        more,
      )
    );
  }

  private chip(id: number, note?: string): HTMLElement {
    const label = `Go to agent ${id}${note ? `, ${note}` : ""}`;
    return button(
      { class: "chip", "data-agent": id, "aria-label": label, title: label },
      () => this.goTo(id),
      element("i"),
      `${id}`,
      note && element("small", {}, note),
    );
  }

  private messageList(messages: NonNullable<Detail["messages"]> | null, model: Model): Child[] {
    if (!messages) return [heading("Messages", "none kept")];
    const { since, count, latest } = messages;
    const rows = latest.map((message) =>
      element(
        "li",
        {},
        element("small", {}, `Tick ${formatNumber(message.tick)}`),
        this.chip(message.returned ? message.to : message.from),
        element("span", {}, describeMessage(message, model)),
      ),
    );
    const amount =
      count > latest.length
        ? `the last ${latest.length}`
        : `${count || "none"} since tick ${formatNumber(since - 1)}`;
    return [heading("Messages", amount), count > 0 && element("ol", {}, ...rows)];
  }

  /** Each dot is as the agent is drawn, and hollow if it is not in view. */
  private colourChips(model: Model): void {
    const chips = [...this.root.querySelectorAll<HTMLElement>(".chip")];
    if (chips.length === 0) return;
    const ids = new Set(chips.map(({ dataset }) => Number(dataset.agent)));
    const colourOf = colourer(model, this.store.layers.colouring);
    const agents = this.store.snapshot?.agents.filter(({ id }) => ids.has(id)) ?? [];
    const colours = new Map(agents.map((agent) => [agent.id, themed(colourOf(new Mover(agent)))]));
    for (const chip of chips)
      chip.style.setProperty("--dot", colours.get(Number(chip.dataset.agent)) ?? "");
  }
}
