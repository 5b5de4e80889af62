/** The experiment that the form first offers: a setting that matters, and a metric that shows it. */

export interface Suggestion {
  key: string;
  range: [from: number, to: number, step: number];
  metric: string;
  ticks: number;
  /** Where ten would take long. */
  runs?: number;
}

const suggest = (
  key: string,
  range: Suggestion["range"],
  metric: string,
  ticks: number,
  runs?: number,
): Suggestion => ({ key, range, metric, ticks, runs });

const ONE_PURSUIT = suggest("zombie_speed", [3, 5, 0.25], "zombie_fraction", 2000);
const SPEED_BY_DENSITY = suggest("agents", [100, 500, 100], "mean_speed", 300, 5);
const ARRIVALS = suggest("speed", [0.8, 1.6, 0.2], "arrived", 600, 5);

/** By preset. A model's name stands for all its other presets, and for scenarios from files. */
export const SUGGESTIONS = new Map<string, Suggestion>([
  ["outbreak", suggest("zombie_speed", [0.4, 1, 0.1], "humans", 600, 5)],
  ["town", suggest("zombie_speed", [0.5, 1.1, 0.2], "zombies", 300, 3)],
  ["classic", suggest("zombie_speed", [1, 5, 1], "humans", 300)],
  ["hordes", suggest("movement_attraction", [0, 1, 0.2], "alignment", 400, 5)],
  ["siege", suggest("weapons", [0, 60, 10], "humans", 800, 5)],
  ["families", suggest("bite_chance", [0.05, 0.45, 0.1], "humans", 800, 5)],
  ["pursuit", suggest("humans", [10, 60, 10], "zombie_fraction", 2000)],
  ["pursuit-one", ONE_PURSUIT],
  ["pursuit-two", ONE_PURSUIT],
  ["scent", suggest("zombie_speed", [0.4, 1.2, 0.2], "humans", 400)],
  ["ants", suggest("pheromone", [0, 2, 0.5], "delivered", 500, 5)],
  ["boids", suggest("alignment", [0, 0.1, 0.02], "order", 200)],
  ["cells", suggest("noise", [0, 4, 1], "order", 4000, 3)],
  ["cells-sorting", suggest("sticky_adhesion", [1.5, 4.5, 0.75], "sticky_distance", 2000, 3)],
  ["continuum", suggest("people", [500, 2500, 500], "evacuation_time", 20_000, 1)],
  ["couzin", suggest("orientation_width", [0, 8, 1], "order", 600, 5)],
  ["crowd", suggest("agents", [50, 250, 50], "evacuation_time", 4000, 5)],
  ["crowd-lanes", SPEED_BY_DENSITY],
  ["crowd-ring", SPEED_BY_DENSITY],
  ["crowd-predictive", suggest("agents", [40, 200, 40], "mean_speed", 300, 5)],
  ["crowd-event", { ...ARRIVALS, runs: 2 }],
  ["crowd-game", ARRIVALS],
  ["crowd-two-way-door", ARRIVALS],
  ["crowd-patience", suggest("safe_time", [100, 500, 100], "impatient", 200)],
  ["flock", suggest("alignment", [0, 2, 0.5], "flock_order", 400)],
  ["granular", suggest("amplitude", [0.05, 0.15, 0.025], "light_energy", 2000, 3)],
  ["herring", suggest("ripening_spread", [100, 1500, 350], "spent", 3000, 3)],
  ["schelling", suggest("needs", [4, 20, 2], "happy", 20)],
  ["schelling-small", suggest("needs", [1, 7, 1], "happy", 20)],
  ["network-epidemic", suggest("catching", [0.005, 0.04, 0.005], "recovered", 200)],
  ["sugarscape", suggest("appetite", [2, 8, 1], "traders", 100, 5)],
  ["wealth", suggest("tax", [0, 0.5, 0.1], "gini", 100)],
  ["vicsek", suggest("noise", [0, 5, 0.5], "order", 500, 5)],
  ["vicsek-bands", suggest("noise", [0.4, 0.8, 0.05], "order", 100, 3)],
  ["wolf-sheep", suggest("regrowth", [5, 35, 5], "sheep", 100)],
]);

export function suggestionFor(preset: string | null, model: string): Suggestion | undefined {
  return SUGGESTIONS.get(preset ?? model) ?? SUGGESTIONS.get(model);
}
