// What a feature's tags make of it, properties that nothing reads, and formats that are no maps.
import assert from "node:assert/strict";
import { test } from "node:test";
import { refuses, result, saved, settings } from "../support/program.mjs";
import { collection, degrees, feature, info, ring, said } from "./places.mjs";

const patch = (tags, ...box) => feature(tags, "Polygon", [ring(...box).map(degrees)]);
const read = (t, ...features) => info(saved(t, "map.geojson", collection(features)));
const ROOM = "POLYGON ((0 0, 10 0, 10 4, 0 4, 0 0))";

test("ground to walk on is floor, wherever the export keeps its tags", (t) => {
  for (const tags of [
    { highway: "pedestrian", area: "yes", building: null },
    { Leisure: "Park", building: "no" },
    { tags: { place: "square" } },
    { name: "Market", other_tags: '"area"=>"yes","highway"=>"pedestrian"' },
  ]) {
    const map = read(
      t,
      patch(tags, 0, 0, 20, 10),
      patch({ natural: "water" }, 2, 2, 7, 6),
      patch({ boundary: "administrative" }, -9e4, -9e4, 9e4, 9e4),
    );
    assert.equal(Math.round(map.floor), 180);
    assert.match(
      said(map),
      /1 of the 3 features .* left out.*\n.*such as \w+=\w+, was taken as the floor/,
    );
  }
});

test("in a town only buildings are walls, and water is reported", (t) => {
  const town = read(
    t,
    patch({ building: "house" }, 0, 0, 20, 10),
    patch({ building: false }, 0, 20, 20, 30),
    patch({ leisure: "park" }, 20, 0, 30, 10),
    patch({ natural: "water" }, -9, 0, -1, 10),
  );
  assert.equal(town.blocked, 200);
  assert.match(said(town), /3 of the 4 features.*\n.*natural=water, were left out/);
  assert.match(
    said(read(t, patch({ storeys: 3 }, 0, 0, 20, 10))),
    /1 feature has no "role", and was taken as buildings/,
  );
  const plan = read(
    t,
    patch({ role: "floor" }, 0, 0, 20, 10),
    patch({ landuse: "grass" }, 0, 0, 5, 5),
  );
  assert.equal(Math.round(plan.floor), 200);
});

test("a building that an extract has cut to a line is left out", (t) => {
  const cut = feature({ building: "yes" }, "Polygon", [
    [
      [30, 0],
      [40, 0],
      [30, 0],
    ].map(degrees),
  ]);
  const town = read(t, cut, patch({ building: "yes" }, 0, 0, 20, 10));
  assert.equal(town.blocked, 200);
  assert.match(said(town), /1 of the 2 features/);
});

test("districts are refused, with or without tags", (t) => {
  for (const [tags, pattern] of [
    [{ landuse: "residential" }, /no buildings and no ground .* landuse=residential/],
    [{ name: "Queens" }, /1 of the 1 are over 400 m wide/],
  ])
    refuses(["map", "info", saved(t, "d", collection([patch(tags, 0, 0, 900, 900)]))], pattern);
});

test("lines with no role are said to be walls, and a role under another key is pointed out", (t) => {
  const lines = said(
    read(
      t,
      feature({}, "LineString", ring(0, 0, 20, 10)),
      feature({ type: "exit" }, "Point", [1, 1]),
    ),
  );
  assert.match(lines, /Lines with no "role" were taken as walls/);
  assert.match(lines, /"type": "exit", which is ignored; did you mean "role"\?/);
  assert.doesNotMatch(lines, /as floor/);
});

test("a property that the model does not read is named once, with the nearest", (t) => {
  const map = (more) => ({
    floor: ROOM,
    areas: [
      { name: "a", role: "start", count: 1, shape: "POINT (2 2)", ...more },
      { name: "b", role: "start", count: 1, shape: "POINT (5 2)", ...more },
      { role: "exit", shape: "POLYGON ((9 0, 10 0, 10 4, 9 4, 9 0))" },
    ],
  });
  const warnings = (model, more) =>
    said({
      warnings: [],
      ...result(["run", saved(t, "s.json", { version: 3, model, map: map(more) }), "--ticks", 0]),
    });
  assert.equal(
    warnings("crowd", { sped: 0.3 }),
    'The start "a" has "sped", which model crowd does not read on a start; did you mean "speed"?',
  );
  assert.match(
    warnings("crowd", { speed_factor: 0.5 }),
    /^.*"speed_factor", which model crowd does not read on a start.*$/,
  );
  assert.match(
    warnings("continuum", { speed_sd: 0.1 }),
    /^.*"speed_sd", which model continuum does not read.*$/,
  );
  assert.match(
    warnings("crowd", { owner: "x", seats: 4 }),
    /^The areas have .* not read: "owner", "seats"\.$/,
  );
  assert.match(warnings("crowd", { speed: [1, 2] }), /^A start's "speed" is ignored.*$/);
  assert.match(warnings("crowd", { speed: 1, Speed: 2 }), /^A start has "Speed" twice.*$/);
  assert.equal(
    warnings("crowd", {
      Speed: 1,
      fid: 3,
      "@id": "way/1",
      "addr:city": "x",
      "stroke-width": 2,
      Shape_Area: 1,
    }),
    "",
  );
  assert.match(
    said(info(saved(t, "m.json", map({ cuont: 1, delay: 5 })))),
    /^.*"cuont", which no built-in model reads.*"count"\?$/,
  );
});

test("keys and settings that do nothing are reported", (t) => {
  const floor = feature({ role: "floor", speed_factor: 0.5 }, "Polygon", [ring(0, 0, 9, 9)]);
  assert.match(said(read(t, floor)), /A floor has "speed_factor", which is ignored/);
  assert.match(
    said(info(saved(t, "m", { floor: ROOM, town: "yes" }))),
    /"town" is neither true nor false/,
  );
  assert.match(said(info(saved(t, "m", ROOM), { map_lines: 3 })), /map_lines is only for pictures/);
  const run = result(["run", "outbreak", "--ticks", 0, ...settings({ map_unit: "ft" })]);
  assert.match(said(run), /map_unit is only for files of GeoJSON, WKT or DXF/);
  const image = saved(t, "robot.pgm", "P2 2 1 255 0 254");
  const yaml = `image: ${image}\nresolution: 1\noccupied_thresh: 0.65\nfree_tresh: 0.2\n`;
  assert.match(
    said(info(saved(t, "robot.yaml", yaml))),
    /^A ROS map has no key "free_tresh".*"free_thresh"\?$/,
  );
});

test("the files of a GIS are refused with a command that converts them", (t) => {
  for (const [content, pattern] of [
    ["II*\0\x08\0\0\0\x01\0\xAF\x87\x03\0", /GeoTIFF.*gdal_translate -of PNG/],
    ["MM\0*\0\0\0\x08\0\x01\x87\xAF\0\x03", /GeoTIFF/],
    ["\0\0\x27\x0A\0\0", /shapefile.*ogr2ogr -t_srs EPSG:4326 map.geojson FILE'/],
    ["SQLite format 3\0", /GeoPackage.*FILE LAYER/],
    ['<?xml version="1.0"?>\n<osm version="0.6">', /OpenStreetMap XML.*FILE multipolygons/],
    ['{"type": "Feature"}\n{"type": "Feature"}\n', /on each line.*ogr2ogr/],
    ["0103000020E6100000", /hexadecimal WKB.*ST_AsEWKT/],
  ])
    refuses(["map", "info", saved(t, "file", Buffer.from(content, "latin1"))], pattern);
});
