/** A card for each selected agent: what it is doing, to whom, what it sees, and all its fields. */

import { format, rollups } from "d3";
import type { App } from "../app.ts";
import { formatNumber } from "../chart/format.ts";
import { applies } from "../conditions.ts";
import { positionInFile } from "../maps/frame.ts";
import { Acquaintances } from "../network/acquaintances.ts";
import type { Detail, Field, Figure, Model, Values } from "../protocol.ts";
import type { Selected, Store } from "../state.ts";
import { button, byId, element, fill, setPressed, setText, titleOf } from "../ui/dom.ts";
import { icon } from "../ui/icons.ts";
import { themed } from "../ui/theme.ts";
import { glyphIcon } from "../world/glyphs.ts";
import type { Snapshot } from "../world/snapshot.ts";
import type { World } from "../world/world.ts";

type Fact = [name: string, value: string, help?: string | null];

const LONGEST_LINE = 30;

const coordinate = format(",.1f");
const measure = format(".3~r");
const withUnit = (text: string, unit: string | null) => (unit ? `${text} ${unit}` : text);
const lengthOf = ({ x, y, z = 0 }: Figure) => Math.hypot(x, y, z);

function describeTarget(
  { figures, position: [x, y, z] }: Detail,
  model: Model,
  snapshot: Snapshot,
): string {
  const target = figures.find(({ shape }) => shape === "target");
  if (!target) return "";
  const agent = snapshot.agentAt(target);
  const name = agent ? `${model.kinds[agent.kind]?.name} ${agent.id}` : (target.label ?? "a place");
  const distance = Math.hypot(target.x - x, target.y - y, (target.z ?? z) - z);
  return `Target: ${name}, ${withUnit(coordinate(distance), model.length_unit)} away`;
}

/** The kind of an agent that is off the screen is not known here. */
function describeSeen({ figures }: Detail, model: Model, snapshot: Snapshot): string {
  const seen = figures.filter(({ shape }) => shape === "seen");
  const kinds = rollups(
    seen,
    ({ length }) => length,
    (figure) => snapshot.agentAt(figure)?.kind ?? Infinity,
  );
  const parts = kinds
    .sort(([a], [b]) => a - b)
    .map(([kind, count]) => `${model.kinds[kind]?.name ?? "off screen"} ×${count}`);
  return parts.join(", ") || "nobody";
}

function fieldFact({ name, labels, unit, help, role }: Field, value: number | null): Fact {
  const none = role === "group" && (value ?? -1) < 0;
  return [
    titleOf(name),
    none ? "none" : (labels?.[value ?? -1] ?? withUnit(formatNumber(value), unit)),
    help,
  ];
}

function factsOf(detail: Detail, world: World, values: Values, snapshot: Snapshot): Fact[] {
  const { model } = world;
  const [[x, y], [vx, vy, vz]] = [detail.position, detail.velocity];
  const upwards = world.map?.frame?.scaled && world.map.frame.y_up;
  const vector = (values: number[], show: (value: number) => string) =>
    values
      .slice(0, model.three_dimensional ? 3 : 2)
      .map(show)
      .join(", ");
  const fields = model.fields.filter(
    ({ name }) => Object.hasOwn(detail.fields, name) && applies(model, values, name),
  );
  const arrows = detail.figures.filter(({ shape, label }) => shape === "arrow" && label);
  const looks = detail.figures.some(({ shape }) => shape === "ring" || shape === "seen");
  const seen: Fact[] = looks ? [["Sees", describeSeen(detail, model, snapshot)]] : [];
  const place: Fact[] = [
    ["Position", positionInFile(world, x, y) ?? vector(detail.position, coordinate)],
    ["Velocity", vector([vx, upwards ? -vy : vy, vz], format(".2f"))],
  ];
  return [
    ...seen,
    ...(model.spaceless ? [] : place),
    ...fields.map((field) => fieldFact(field, detail.fields[field.name] ?? null)),
    ...model.patches.map(
      ({ name, unit, help }): Fact => [
        `${titleOf(name)} here`,
        withUnit(formatNumber(detail.patches?.[name]), unit),
        help,
      ],
    ),
    ...arrows.map(
      (arrow): Fact => [
        `${titleOf(arrow.label ?? "")} →`,
        measure(lengthOf(arrow)),
        "The length of this arrow",
      ],
    ),
  ];
}

class Card {
  readonly root: HTMLElement;
  readonly heading = element("h2", { tabindex: -1 });
  private readonly action = element("p", { class: "action" });
  private readonly target = element("p", { class: "target" });
  private readonly facts = element("dl");
  private readonly acquaintances: Acquaintances;
  private readonly follow: HTMLButtonElement;
  /** A row stays once it has appeared, so that the card keeps its height. */
  private readonly rows = new Map<string, HTMLElement>();
  private kind: number | undefined;

  constructor(
    private readonly store: Store,
    private readonly selected: Selected,
    goTo: (id: number) => void,
  ) {
    this.acquaintances = new Acquaintances(store, goTo);
    const { id, colour } = selected;
    this.follow = button(
      {},
      () => store.follow(store.following === id ? null : id),
      icon("follow"),
      "Follow",
    );
    const close = button(
      { class: "square", "aria-label": `Let go of agent ${id}` },
      () => store.deselect(id),
      icon("close"),
    );
    this.root = element(
      "article",
      { class: "agent" },
      element("header", {}, this.heading, this.follow, close),
      this.action,
      this.target,
      this.facts,
      this.acquaintances.root,
    );
    this.root.style.setProperty("--selection", themed(colour));
    setText(this.heading, `Agent ${id}`);
  }

  update(): void {
    const { world, snapshot, following } = this.store;
    const { id, detail, gone } = this.selected;
    setPressed(this.follow, following === id);
    this.follow.disabled = gone;
    this.acquaintances.root.hidden = gone;
    if (gone) {
      this.action.hidden = false;
      setText(this.action, "Not in the world now");
      setText(this.target, "");
    }
    if (!world || !snapshot || !detail || gone) return;
    if (detail.kind !== this.kind) this.become(detail.kind, world.model);
    setText(this.action, titleOf(world.model.actions[detail.action] ?? ""));
    setText(this.target, describeTarget(detail, world.model, snapshot));
    this.action.hidden = world.model.actions.length === 0;
    this.target.hidden = world.model.spaceless === true;
    this.acquaintances.update(detail, world.model);
    const facts = factsOf(detail, world, this.store.values, snapshot);
    for (const [name, cell] of this.rows)
      if (!facts.some(([other]) => other === name)) setText(cell, "–");
    for (const [name, value, help] of facts) {
      const cell = this.rows.get(name) ?? this.addRow(name, help);
      setText(cell, value);
      if (value.length > LONGEST_LINE) cell.classList.add("two-lines");
    }
  }

  private become(index: number, model: Model): void {
    const kind = model.kinds[index];
    this.kind = index;
    this.rows.clear();
    fill(this.facts);
    if (kind)
      fill(
        this.heading,
        glyphIcon(kind.glyph, kind.colour),
        `${titleOf(kind.name)} ${this.selected.id}`,
      );
  }

  private addRow(name: string, help: string | null | undefined): HTMLElement {
    const cell = element("dd");
    this.facts.append(element("div", { title: help ?? undefined }, element("dt", {}, name), cell));
    this.rows.set(name, cell);
    return cell;
  }
}

export function mountInspector({ store }: App): void {
  const holder = byId("cards");
  const empty = element(
    "p",
    { class: "note empty" },
    icon("pointer"),
    "Click an agent, even a moving one, to see what it senses and why it acts. You can hold up to eight.",
  );
  const cards = new Map<Selected, Card>();

  /** The cards of those that were passed on the way stay below, to go back by. */
  const goTo = (id: number) => {
    store.deselect(id);
    store.select(id);
    store.follow(id);
    for (const [selected, card] of cards) if (selected.id === id) card.heading.focus();
  };

  store.on("selection", () => {
    for (const [selected, card] of cards) {
      if (store.selection.includes(selected)) continue;
      card.root.remove();
      cards.delete(selected);
    }
    for (const selected of store.selection.filter((selected) => !cards.has(selected))) {
      const card = new Card(store, selected, goTo);
      cards.set(selected, card);
      holder.prepend(card.root);
      holder.scrollTop = 0;
    }
    empty.hidden = cards.size > 0;
  });
  store.on(["selection", "frame"], () => {
    for (const card of cards.values()) card.update();
  });
  holder.append(empty);
}
