/** All that the page knows: what the server said, and what the user chose. Views listen by topic. */

import type { Status } from "./connection.ts";
import { unpackMap } from "./maps/cell-map.ts";
import {
  type Detail,
  type Frame,
  type Hello,
  type HistoryMessage,
  MAX_SELECTED,
  type News,
  type NewsByType,
  type RunState,
  type Values,
  type WorldMessage,
} from "./protocol.ts";
import { Snapshot } from "./world/snapshot.ts";
import type { World } from "./world/world.ts";

export type Topic =
  "status" | "hello" | "world" | "run" | "history" | "frame" | "selection" | "tool" | "layers";

export interface History {
  ticks: number[];
  metrics: Map<string, (number | null)[]>;
}

export interface Selected {
  id: number;
  colour: string;
  /** The last that was heard of it. */
  detail?: Detail;
  gone: boolean;
}

export type Colouring = "kind" | "group" | "action" | "heading";

/** One column of one of the server's layers. */
export interface Heat {
  layer: string;
  column: string;
  title: string;
}

export interface Layers {
  colouring: Colouring;
  heat: Heat | null;
  trails: boolean;
  ties: boolean;
  borders: boolean;
  /** The column and row of the tile whose viewer is shown. */
  viewer: [number, number] | null;
}

const SELECTION_COLOURS = [
  "#ffffff",
  "#ffd84d",
  "#ff7ad9",
  "#4de3ff",
  "#ff9950",
  "#b89cff",
  "#c8ff6b",
  "#ff7b7b",
];

export class Store {
  status: Status = "connecting";
  hello: Hello | undefined;
  world: World | undefined;
  run: RunState | undefined;
  history: History = { ticks: [], metrics: new Map() };
  frame: Frame | undefined;
  snapshot: Snapshot | undefined;
  /** Of the last frame or state, whichever came later. */
  tick = 0;
  /** Whether this page is waiting for the server to reach another tick. */
  seeking = false;

  /** The preset that an exported file's scenario came from, which the engine is not told. */
  origin: string | null = null;

  selection: Selected[] = [];
  following: number | null = null;
  /** The kind that the pointer drops, or null while it inspects. */
  dropping: number | null = null;
  /** Whether the next click says where an outbreak starts. */
  choosingStart = false;
  layers: Layers = {
    colouring: "kind",
    heat: null,
    trails: false,
    ties: true,
    borders: true,
    viewer: null,
  };

  private readonly listeners = new Map<Topic, (() => void)[]>();
  private readonly hearers: ((news: News) => void)[] = [];

  on(topics: Topic | Topic[], listener: () => void): void {
    for (const topic of [topics].flat()) {
      this.listeners.set(topic, [...(this.listeners.get(topic) ?? []), listener]);
    }
  }

  /** Hears each message of one type, once the store has taken it in. */
  onMessage<Type extends keyof NewsByType>(
    type: Type,
    listener: (news: NewsByType[Type]) => void,
  ): void {
    this.hearers.push((news) => news.type === type && listener(news as NewsByType[Type]));
  }

  private emit(topic: Topic): void {
    for (const listener of this.listeners.get(topic) ?? []) listener();
  }

  get canControl(): boolean {
    return this.status === "connected" && this.hello?.role === "control";
  }

  /** The parameters as they are now, with live changes. */
  get values(): Values {
    return this.run?.values ?? this.world?.values ?? {};
  }

  /** How far the run has got, which is beyond `tick` after a rewind. */
  get lastTick(): number {
    return Math.max(this.tick, this.run?.timeline.last ?? 0);
  }

  get running(): boolean {
    return (this.run?.running ?? false) && !this.seeking;
  }

  /** Whether replacing the world would lose nothing. */
  get untouched(): boolean {
    return this.lastTick === 0 && !this.run?.running;
  }

  onStatus(status: Status): void {
    this.status = status;
    this.emit("status");
  }

  onNews(news: News): void {
    switch (news.type) {
      case "hello":
        // After a new connection, the same number may stand for another world.
        this.selection = [];
        this.following = null;
        this.hello = news;
        this.emit("hello");
        break;
      case "world":
        this.takeWorld(news);
        break;
      case "state":
        this.run = news;
        this.tick = news.tick;
        this.emit("run");
        break;
      case "history":
        this.takeHistory(news);
        break;
      case "frame":
        this.takeFrame(news);
        break;
    }
    for (const hear of this.hearers) hear(news);
  }

  private takeWorld(news: WorldMessage): void {
    const old = this.world;
    const sameModel = old?.model.model === news.model.model;
    this.world = {
      ...news,
      preset: this.origin ?? news.preset,
      map: news.map && unpackMap(news.map),
      letters: Object.keys(news.map?.marks ?? {}),
    };
    this.run = this.frame = this.snapshot = undefined;
    this.history = { ticks: [], metrics: new Map() };
    if (!sameModel || old?.run !== news.run) {
      this.selection = [];
      this.following = null;
    }
    this.choosingStart = false;
    if (old?.layout.arity !== news.layout.arity) this.layers.viewer = null;
    if (!sameModel) {
      const grouped = news.model.fields.some((field) => field.role === "group");
      this.layers = {
        ...this.layers,
        colouring: grouped ? "group" : "kind",
        heat: null,
        borders: news.map !== null,
      };
      this.dropping = null;
    }
    for (const topic of ["world", "selection", "tool", "layers"] as const) this.emit(topic);
  }

  private takeHistory({ keep, ticks, metrics }: HistoryMessage): void {
    const { history } = this;
    history.ticks = history.ticks.slice(0, keep).concat(ticks);
    for (const [name, values] of Object.entries(metrics)) {
      history.metrics.set(name, (history.metrics.get(name) ?? []).slice(0, keep).concat(values));
    }
    this.emit("history");
  }

  private takeFrame(frame: Frame): void {
    if (!this.world) return;
    this.frame = frame;
    this.tick = frame.tick;
    this.snapshot = new Snapshot(frame, this.world);
    for (const selected of this.selection) {
      const detail = frame.selected?.find(({ id }) => id === selected.id);
      selected.gone = !detail && selected.detail !== undefined;
      selected.detail = detail ?? selected.detail;
      if (selected.gone && this.following === selected.id) this.follow(null);
    }
    this.emit("frame");
  }

  isSelected(id: number): boolean {
    return this.selection.some((selected) => selected.id === id);
  }

  /** Past the limit, the oldest selection makes way. */
  select(id: number): void {
    if (this.isSelected(id)) return;
    const oldest = this.selection[MAX_SELECTED - 1];
    if (oldest) this.deselect(oldest.id);
    const taken = this.selection.map(({ colour }) => colour);
    const colour = SELECTION_COLOURS.find((candidate) => !taken.includes(candidate)) ?? "#ffffff";
    this.selection.unshift({ id, colour, gone: false });
    this.emit("selection");
  }

  deselect(id: number): void {
    this.selection = this.selection.filter((selected) => selected.id !== id);
    if (this.following === id) this.following = null;
    this.emit("selection");
  }

  follow(id: number | null): void {
    if (this.following === id) return;
    this.following = id;
    this.emit("selection");
  }

  /** The tick that a seek reached is known before its frame arrives. */
  setSeeking(seeking: boolean, tick = this.tick): void {
    this.seeking = seeking;
    this.tick = tick;
    this.emit("run");
  }

  setDropping(kind: number | null): void {
    this.dropping = kind;
    this.choosingStart = false;
    this.emit("tool");
  }

  setChoosingStart(choosing: boolean): void {
    this.dropping = null;
    this.choosingStart = choosing;
    this.emit("tool");
  }

  setLayers(change: Partial<Layers>): void {
    this.layers = { ...this.layers, ...change };
    this.emit("layers");
  }
}
