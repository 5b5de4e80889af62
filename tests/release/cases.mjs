// What make-samples.mjs asks of a release. Changing this changes no sample that is already made.

/** For each model: the agent-steps that a preset's sample may take, and a small world. */
export const MODELS = {
  ants: { steps: 4e4, small: "arity=2 ants=30" },
  boids: { steps: 1e5, small: "agents=30 size=40 sight=8" },
  cells: { steps: 2e5, small: "agents=40 size=8 sticky_share=0.4 average_from=20" },
  chemistry: { steps: 4e4, small: "agents=30 size=300" },
  continuum: { steps: 3e4, small: "map=bottleneck people=60" },
  couzin: { steps: 3e4, small: "agents=25 average_from=20" },
  crowd: { steps: 1.5e5, small: "agents=25 map=bottleneck average_from=20" },
  flock: { steps: 4e4, small: "arity=2 birds=30 hawks=1" },
  granular: { steps: 2e5, small: "light=20 heavy=10 size=8" },
  herring: { steps: 3e4, small: "fish=25 first_ripe=2 ripening_spread=5" },
  outbreak: { steps: 1.5e5, small: "arity=2 humans=30 zombies=8 food=6 combat=true weapons=4" },
  pursuit: { steps: 1e5, small: "humans=20" },
  scent: { steps: 1e5, small: "arity=3 humans=30 zombies=6" },
  schelling: { steps: 1e5, small: "agents=110 size=12 radius=1 needs=5" },
  vicsek: { steps: 3e5, small: "agents=40 size=4 average_from=20" },
  "wolf-sheep": { steps: 1e5, small: "sheep=50 wolves=10 size=14" },
};

const each = (items, make) => Object.fromEntries(items.map(make));
const WALKERS = [
  "social-force",
  "contractile",
  "cellular",
  "time-gap",
  "mesoscopic",
  "predictive",
  "game",
];
const GOALS = { exit: "bottleneck", cross: "corridor", circle: "ring" };
const PURSUIT = [
  "collisions=one-sided pushes_between=centres zombies_move=first",
  "collisions=one-sided bite_reach=contact bite_contracts=false standing_collide=false victim_repels=as-human",
  "victim_repels=no victim_attracts=false grow_first=true touch_grown=true escape_from=nearest",
  "pushes_give=point wall_acts_on=centre wall_contracts=true",
  "start_spread=area start_spacing=0 start_grown=true zombies=3 zombies_heeded=3 humans_heeded=2",
  "kill_chance=0.1 immunity=0.2 cure_rate=0.05 zombie_speed_spread=0.5 zombies=5",
];

/** Choices that no preset makes: a model and its settings, by name. */
export const VARIANTS = {
  ...each(Object.entries(MODELS), ([model, { small }]) => {
    const update = model === "pursuit" ? "synchronous" : "ordered";
    return [`${model}-${update}`, `${model} ${small} update=${update} ticks=300`];
  }),
  ...each(
    WALKERS.flatMap((walker) => Object.keys(GOALS).map((goal) => [walker, goal])),
    ([walker, goal]) => [
      `crowd-${walker}-${goal}`,
      `crowd walker=${walker} goal=${goal} map=${GOALS[goal]} agents=50 speed_spread=0.2 ` +
        `average_from=100 ticks=${walker === "social-force" ? 2000 : 600}`,
    ],
  ),
  ...each(WALKERS, (walker) => [
    `crowd-${walker}-building`,
    `crowd walker=${walker} map=building agents=80 update=ordered patience=1 ticks=600`,
  ]),
  ...each(PURSUIT, (set, i) => [`pursuit-reading-${i + 1}`, `pursuit humans=30 ticks=800 ${set}`]),
  "crowd-shortest": "crowd map=building agents=80 routes=shortest delay=2 delay_sd=1 ticks=400",
  "scent-by-tiles": "scent-large humans=500 zombies=100 exact_up_to=0 far_field=tiles ticks=10",
  "schelling-many-tiles": "schelling-small arity=3",
  "wolf-sheep-many-tiles": "wolf-sheep-small arity=3",
  "boids-many-tiles": "boids agents=200 size=60 sight=15 arity=8 ticks=100",
  "outbreak-small-tiles": "outbreak tile_size=20 tile_cells=8 arity=6 map=city humans=60 ticks=200",
  "vicsek-large-seed": "vicsek agents=100 arity=1 seed=9007199254740991 ticks=100",
};

/** Files under tests/ in the formats that have a scale or need one, and their settings. */
export const PLACES = {
  "fuzz/seeds/map/plan.geojson": {},
  "fuzz/seeds/map/room.wkt": { humans: 2, zombies: 1 },
  "fuzz/seeds/map/town.geojson": {},
  "samples/pictures/room.jpg": { map_width: 80 },
};

export const STUDIES = {
  sweep: {
    scenario: "pursuit humans=10 ticks=300",
    options: "--vary humans=10:30:10 --vary collisions=mutual,one-sided --runs 5 --samples 3",
    files: ["runs.csv", "summary.csv", "series.csv"],
  },
  optimize: {
    scenario: "vicsek agents=40 size=4 ticks=150 average_from=50",
    options:
      "--tune noise=0.5:4 --tune agents=20:60 --maximize mean_order " +
      "--generations 6 --population 6 --runs 2 --judge 6",
    files: ["runs.csv", "candidates.csv", "result.json"],
  },
};

/** A script's commands, given complete small scenarios by model. */
export function conversation({ outbreak, couzin, crowd }, mapText) {
  const file = { name: "yard.txt", text: mapText };
  return [
    { type: "setup", scenario: outbreak, set: { seed: "7" } },
    { type: "step", ticks: 30 },
    { type: "speed", speed: 2.5 },
    { type: "adjust", key: "zombie_speed", value: 2 },
    { type: "drop", kind: "zombie", x: 30, y: 40 },
    { type: "step", ticks: 10 },
    { type: "view", layers: ["density", "deaths", "tiles"], select: [1, 31], fps: 0 },
    { type: "seek", tick: 12 },
    { type: "view", rect: [10, 10, 80, 60], agents: 2, fps: 0 },
    { type: "adjust", key: "humans", value: 3 },
    { type: "setup", set: { humans: -1 } },
    { type: "step", tocks: 1 },
    { type: "nonsense" },
    { type: "save", what: "scenario" },
    { type: "save", what: "checkpoint" },
    { type: "save", what: "recording" },
    { type: "speed", speed: "max" },
    { type: "reset" },
    { type: "pause" },
    { type: "read_map", file },
    { type: "setup", set: { humans: 3, zombies: 1, food: 1, weapons: 0 }, map: file },
    { type: "setup", file: { name: "fish.json", text: JSON.stringify(couzin) } },
    { type: "step", ticks: 5 },
    { type: "view", select: [2], fps: 0 },
    { type: "setup", scenario: crowd },
    { type: "step" },
    { type: "view", select: [2], fps: 0 },
  ];
}
