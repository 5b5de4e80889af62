/** The messages of docs/protocol.md, as far as the page uses them. */

export type Value = number | boolean | string;
export type Values = Record<string, Value>;
export type Speed = number | "max";

export interface Parameter {
  name: string;
  type: "real" | "integer" | "boolean" | "choice" | "text";
  default: Value;
  /** In the scenario that is described. */
  value: Value;
  min: number | null;
  max: number | null;
  choices: string[] | null;
  unit: string | null;
  help: string | null;
  live: boolean;
  group: string | null;
}

export interface Kind {
  name: string;
  glyph: string;
  colour: string;
  radius: number;
  mark: string | null;
}

export interface Field {
  name: string;
  unit: string | null;
  help: string | null;
  kinds: string[];
  role: "plain" | "hidden" | "radius" | "group";
  labels: string[] | null;
}

export interface Metric {
  name: string;
  unit: string | null;
  help: string | null;
  chart: string | null;
  kind: string | null;
}

export interface Landmark {
  name: string;
  colour: string;
  mark: string;
}

/** `name` matters only while the parameter `on` has one of these values. */
export interface Condition {
  name: string;
  on: string;
  /** For a number: false is 0, and true is any other. */
  values: (string | boolean)[];
}

export interface Model {
  model: string;
  summary: string | null;
  description: string | null;
  /** Markdown. */
  about: string | null;
  conditions: Condition[];
  length_unit: string | null;
  periodic: boolean;
  three_dimensional: boolean;
  parameters: Parameter[];
  kinds: Kind[];
  fields: Field[];
  actions: string[];
  metrics: Metric[];
  landmarks: Landmark[];
  layers: { name: string; help: string | null }[];
}

export interface Layout {
  width: number;
  height: number;
  arity: number;
  tile: number;
  cell: number;
  reach: number;
  pace: number;
  tick_seconds: number;
}

export interface PackedMap {
  width: number;
  height: number;
  walls: string;
  marks: Record<string, number[]>;
}

export interface Figure {
  shape: "ring" | "seen" | "target" | "place" | "path" | "arrow";
  x: number;
  y: number;
  z?: number;
  radius?: number;
  label?: string;
}

export interface Grid {
  x: number;
  y: number;
  cell: number;
  columns: number;
  rows: number;
  values: Record<string, (number | null)[]>;
  /** In the layer of tiles: the present value of the layout's. */
  reach?: number;
}

/** For each kind, the gaps between the squares that hold one, as bytes in base64. */
export interface Dots extends Omit<Grid, "values"> {
  values: Record<string, string>;
}

export interface Detail {
  id: number;
  kind: number;
  action: number;
  position: [number, number, number];
  velocity: [number, number, number];
  fields: Record<string, number | null>;
  figures: Figure[];
}

export interface AgentColumns {
  origin: [number, number];
  scale: number;
  id: number[];
  kind: number[];
  action: number[];
  x: number[];
  y: number[];
  heading: number[];
  z?: number[];
  pitch?: number[];
  radius?: number[];
  group?: number[];
}

export interface Preset {
  name: string;
  model: string;
  description: string | null;
}

export interface Hello {
  type: "hello";
  version: string;
  role: "control" | "watch";
  autoplay: boolean;
  presets: Preset[];
  maps: { name: string; description: string | null; map: PackedMap }[];
}

export interface WorldMessage {
  type: "world";
  run: number;
  preset: string | null;
  model: Model;
  values: Values;
  layout: Layout;
  map: PackedMap | null;
  scenery: Figure[];
}

export interface Intervention {
  tick: number;
  text: string;
}

export interface RunState {
  type: "state";
  tick: number;
  running: boolean;
  speed: Speed;
  outcome: string | null;
  failure: string | null;
  timeline: { first: number; last: number; marks: Intervention[] };
  values: Values;
}

export interface HistoryMessage {
  type: "history";
  keep: number;
  ticks: number[];
  metrics: Record<string, (number | null)[]>;
}

export interface Frame {
  type: "frame";
  frame: number;
  tick: number;
  rate: number;
  counts: number[];
  metrics: Record<string, number | null>;
  places?: Record<string, Record<string, number | null>>;
  agents: AgentColumns | null;
  dots?: Dots;
  layers?: Record<string, Grid>;
  selected?: Detail[];
}

export interface SentFile {
  name: string;
  text?: string;
  data?: string;
}

export interface Success {
  type: "ok";
  id?: number;
  tick: number;
  model?: Model;
  file?: SentFile;
}

export interface Refusal {
  type: "error";
  id?: number;
  key?: string;
  message: string;
}

export type Reply = Success | Refusal;

/** What the server sends unasked, by type. A feature adds its own with `declare module`. */
export interface NewsByType {
  hello: Hello;
  world: WorldMessage;
  state: RunState;
  history: HistoryMessage;
  frame: Frame;
}

export type News = NewsByType[keyof NewsByType];

export type Rect = [left: number, top: number, right: number, bottom: number];

export interface Setup {
  preset?: string;
  file?: SentFile;
  set?: Record<string, Value | SentFile>;
  map?: SentFile;
  checkpoint?: SentFile;
  recording?: SentFile;
}

export interface View {
  rect?: Rect;
  agents?: number;
  dots?: number;
  layers: string[];
  select?: number[];
  fps?: number;
  ack?: true;
}

/** The fields of each command, by type. A feature adds its own with `declare module`. */
export interface Commands {
  setup: Setup;
  reset: object;
  start: object;
  pause: object;
  step: { ticks?: number };
  speed: { speed: Speed };
  adjust: { key: string; value: Value };
  drop: { kind: string; x: number; y: number };
  describe: { preset: string };
  save: { what: "scenario" | "checkpoint" | "recording" | "patches"; room?: number };
  seek: { tick: number };
  view: View;
}

export type Command = { [Type in keyof Commands]: { type: Type } & Commands[Type] }[keyof Commands];

export const MAX_SELECTED = 8;
export const MAX_MESSAGE_BYTES = 16 << 20;
