// The tests of RiMEA that need storeys, and flows on stairs. The plans follow JuPedSim's public
// versions. docs/models/crowd-validation.md says which bounds are ours.
import * as d3 from "d3";
import { meanOf } from "../../paper/statistics.mjs";
import { above, below, finding, near } from "../lab.mjs";
import { flight, oneFlight, storey, tower } from "./buildings.mjs";
import { between, exit, flowOf, line, run, start, timeOf, within } from "./plans.mjs";

/** Weidmann's adults. */
const ADULTS = { version: 3, speed: 1.34, speed_sd: 0.26 };

/** Tests 2 and 3: 10 m along a slope of 30°, for one who walks it at `speed`. */
export const alongFlight = (way, speed) =>
  function* (lab, set) {
    const map = oneFlight({ count: 1, width: 2, run: 8.66, rise: way === "up" ? 5 : -5 });
    const { log } = run(lab, map, { version: 3, [`speed_${way}`]: speed, ...set });
    const time = timeOf(log, "line_2", 1) - timeOf(log, "line_1", 1);
    yield [`10 m ${way} a flight at ${speed} m/s, s`, time, within(0.05, +(10 / speed).toFixed(1))];
  };

/** Four rows of rooms of 2 by 3 m on two corridors, which meet at a stair. Each room holds four. */
function offices(level) {
  const rooms = [
    ...d3.range(11).map((i) => [2 * i, 0, 2.9]),
    ...d3.range(8).map((i) => [2 * i, 4, 3.9]),
    ...d3.range(8).map((i) => [2 * i, 7, 9.9]),
    ...d3.range(level > 0 ? 11 : 9).map((i) => [2 * i, 11, 10.9]),
  ];
  const inside = ([x, y]) => [x + 0.1, y + 0.1, 1.8, 2.8];
  const door = ([x, , y]) => [x + 1, y, 0.9, 0.2];
  const halls = [
    [0, 3, 22, 1],
    [0, 10, 22, 1],
    [20, 3, 2, 8],
  ];
  if (level === 0) halls.push([18, 10, 4, 4]);
  return storey(
    `floor ${level}`,
    4 * level,
    [...rooms.map(inside), ...rooms.map(door), ...halls],
    ...rooms.map((room, i) => start(`room ${level}.${i}`, inside(room), { count: 4 })),
    ...(level === 0 ? [exit("out", [19, 13.8, 2, 0.2])] : []),
  );
}

function threeStoreys() {
  const upper = [1, 2];
  return {
    storeys: [
      ...[0, 1, 2].map(offices),
      ...upper.map((i) => storey(`landing ${i}`, 4 * i - 2, [[16, 4.1, 2, 3.8]])),
    ],
    stairs: upper.flatMap((i) => [
      flight(`lower ${i}`, `floor ${i - 1}`, `landing ${i}`, [20, 18], 6.1, 1.8),
      flight(`upper ${i}`, `landing ${i}`, `floor ${i}`, [18, 20], 4.1, 1.8),
    ]),
  };
}

/** Test 8. Speeds on the stairs change with those on the level. */
export function* parameters(lab, set) {
  const times = [0.75, 1, 1.25].map((speed) => {
    const speeds = { speed, speed_down: +((0.8 * speed) / 1.34).toFixed(3) };
    return run(lab, threeStoreys(), { version: 3, ...speeds, ...set }).metrics.evacuation_time;
  });
  yield ["time for 448 people on three storeys at 0.75 m/s, s", times[0], above(times[1])];
  yield ["at 1 m/s, s", times[1], above(times[2])];
  yield ["at 1.25 m/s, s", times[2], below(times[1])];
}

/** Test 13. */
export function* queueAtStairs(lab, set) {
  const map = {
    storeys: [
      storey(
        "below",
        0,
        [
          [0, 0, 8, 5],
          [8, 1.5, 12, 2],
        ],
        start("room", [0, 0, 8, 5], { count: 150 }),
        ...[8.5, 17, 20].map((x) => line(`at ${x}`, [x, 1.5], [x, 3.5])),
      ),
      storey("above", 1.75, [[23, 1.5, 3, 2]], exit("top", [25.5, 1.5, 0.5, 2])),
    ],
    stairs: [flight("stairs", "below", "above", [20, 23], 1.5, 2)],
  };
  const { log } = run(lab, map, { ...ADULTS, ...set });
  const [door, foot] = ["line_1", "line_3"].map((name) => flowOf(log, name, 150, [0.05, 0.5]));
  yield ["flow on to the stairs over flow out of the room", foot / door, below(1)];
  const peak = d3.max(log, (row) => row.line_2 - row.line_3) / 6;
  yield ["peak density before the stairs, 1/m²", peak, above(2)];
}

/** Test 14. The short way leads down through a basement and up again, and the long way is level. */
export function* shortOrLevel(lab, set) {
  const corridors = [
    [0, 0, 5, 20],
    [5, 15, 20, 5],
    [25, 0, 5, 20],
  ];
  const map = {
    storeys: [
      storey(
        "ground",
        0,
        corridors,
        start("start", [0, 0, 5, 15], { count: 250 }),
        exit("out", [27, 0, 2, 0.3]),
        line("long way", [15, 15], [15, 20]),
      ),
      storey("basement", -3, [[10, 3, 10, 4]]),
    ],
    stairs: [
      flight("down", "basement", "ground", [10, 5], 4, 2),
      flight("up", "basement", "ground", [20, 25], 4, 2),
    ],
  };
  const shortest = run(lab, map, { ...ADULTS, routes: "shortest", ...set });
  const { places, metrics } = run(lab, map, { ...ADULTS, ...set });
  yield ["of 250, those who take the stairs", places.up.up, between(1, 249)];
  yield ["and with the long way's", places.up.up + places["long way"].people, near(250, 0)];
  yield ["time, s", metrics.evacuation_time, below(shortest.metrics.evacuation_time)];
}

/** People a metre and second, against the design values of IMO's MSC.1/Circ.1238. */
export function* stairs(lab) {
  const flowOn = (width, rise, set) => {
    const count = 60 * width;
    const { log } = run(lab, oneFlight({ count, width, rise }), { version: 3, ...set });
    return flowOf(log, "line_2", count) / width;
  };
  for (const width of [1.2, 1.6, 2.4]) {
    for (const [way, rise, most] of [
      ["down", -3, 1.1],
      ["up", 3, 0.88],
    ]) {
      const what = `A flight of ${width} m, ${way}`;
      yield finding(`${what}: flow, 1/(m s)`, meanOf([flowOn(width, rise)]), within(0.15, most));
      const coded = meanOf([flowOn(width, rise, { code: "imo" })]);
      yield finding(`${what}, with code=imo`, coded, between(+(0.75 * most).toFixed(2), most));
    }
  }
  const { places } = run(lab, tower([0, 60, 60]), { version: 3 });
  const flow = meanOf([places["lower 1"].flow / 1.2]);
  yield finding("Two storeys merge on a stair of 1.2 m that turns: flow", flow, within(0.15, 1.1));
}
