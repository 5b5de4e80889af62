/** The gallery's order and words. A model that is not named here is listed last, by itself. */

import { titleOf } from "../ui/dom.ts";

export interface Subject {
  title: string;
  question: string;
  models: string[];
}

export const SUBJECTS: Subject[] = [
  {
    title: "Hunters and hunted",
    question: "Who gets away, and what makes a horde?",
    models: ["outbreak", "scent", "pursuit"],
  },
  {
    title: "Flocks and schools",
    question: "How does a group move as one, with nobody in charge?",
    models: ["flock", "couzin", "herring", "vicsek", "boids"],
  },
  {
    title: "Crowds",
    question: "How do people get through a door, or out of a building?",
    models: ["crowd", "continuum"],
  },
  {
    title: "Ecology and society",
    question: "What do many small choices add up to?",
    models: ["wolf-sheep", "ants", "schelling"],
  },
  {
    title: "Money and networks",
    question: "What comes of giving, trading and knowing each other?",
    models: ["network-epidemic", "wealth", "sugarscape"],
  },
  {
    title: "Cells and matter",
    question: "Which shapes come of nothing but pushing and pulling?",
    models: ["cells", "chemistry", "granular"],
  },
];

export const OTHERS: Subject = {
  title: "More models",
  question: "Your own, and others that this server has loaded.",
  models: [],
};

/** Each of these has a picture in pictures/. */
export const TITLES: Record<string, string> = {
  outbreak: "Outbreak in a maze",
  town: "A town falls",
  classic: "Classic outbreak",
  siege: "Siege",
  families: "Families",
  hordes: "Hordes",
  scent: "Hunting by smell",
  "scent-large": "Three thousand noses",
  "scent-tuned": "A better way to flee",
  pursuit: "Chase in an arena",
  "pursuit-one": "One after one",
  "pursuit-two": "Two after one",
  flock: "Flocking birds",
  "flock-hawks": "Birds and hawks",
  boids: "Plain boids",
  "boids-small": "Short-sighted boids",
  couzin: "Fish in three dimensions",
  "couzin-swarm": "A swarm of fish",
  "couzin-torus": "A mill of fish",
  "couzin-dynamic": "A loose school",
  "couzin-parallel": "A tight school",
  herring: "Spawning herring",
  "herring-together": "A school dives as one",
  "herring-split": "A school splits",
  granular: "Shaken grains",
  vicsek: "Order against noise",
  "vicsek-order": "Flocks that merge",
  "vicsek-bands": "Travelling bands",
  "vicsek-topological": "The seven nearest",
  crowd: "Leaving the rooms",
  "crowd-bottleneck": "One narrow door",
  "crowd-building": "An office empties",
  "crowd-lanes": "Lanes in a corridor",
  "crowd-ring": "Walking in a ring",
  "crowd-event": "After the concert",
  "crowd-storeys": "Down the stairs",
  "crowd-game": "Keep left, or right?",
  "crowd-mesoscopic": "A queue without pushing",
  "crowd-patience": "Patience runs out",
  "crowd-predictive": "Seeing it coming",
  "crowd-two-way-door": "One door, two ways",
  continuum: "A crowd that plans",
  "wolf-sheep": "Wolves and sheep",
  "wolf-sheep-small": "A small pasture",
  ants: "Ant trails",
  schelling: "Segregation",
  "schelling-small": "A small town divides",
  "network-epidemic": "Network epidemic",
  "network-hubs": "Super-spreaders",
  wealth: "Rich by chance",
  sugarscape: "Sugar and spice",
  cells: "Migrating cells",
  "cells-sorting": "Cells sort themselves",
  chemistry: "An amoeba",
  "chemistry-colonies": "Colonies",
  "chemistry-hunter": "A hunting pack",
  "chemistry-jellyfish": "A jellyfish",
  "chemistry-rotor": "A rotor",
};

export const nameOf = (preset: string) =>
  (Object.hasOwn(TITLES, preset) && TITLES[preset]) || titleOf(preset.replaceAll("-", " "));
