// Plans with storeys and stairs, in metres.
import { exit, floorOf, line, start } from "./plans.mjs";

const lineOf = (from, to) => line("", from, to).shape;

export const storey = (name, elevation, boxes, ...areas) => ({
  name,
  elevation,
  floor: floorOf(...boxes),
  areas,
});

/** A flight along x, from its foot at `from` to its head at `to`. */
export const flight = (name, lower, upper, [from, to], y, width) => ({
  name,
  lower,
  upper,
  foot: lineOf([from, y], [from, y + width]),
  head: lineOf([to, y], [to, y + width]),
});

/**
 * A room of 8 m, a corridor of 3 m, a straight flight, and 3 m more to the exit. The flight climbs
 * by `rise`, or falls if that is negative. The lines "on" and "off" lie along its two ends.
 */
export function oneFlight({ count, width = 1.2, run = 5, rise = -3, people = {} }) {
  const [y, end] = [4 - width / 2, 11 + run];
  const across = (name, x) => line(name, [x, y], [x, y + width]);
  const room = [0, 0, 8, 8];
  return {
    storeys: [
      storey(
        "from",
        0,
        [room, [8, y, 3, width]],
        start("room", room, { count, ...people }),
        across("on", 11),
      ),
      storey(
        "to",
        rise,
        [[end, y, 3, width]],
        exit("out", [end + 2.5, y, 0.5, width]),
        across("off", end),
      ),
    ],
    stairs: [
      rise > 0
        ? flight("flight", "from", "to", [11, end], y, width)
        : flight("flight", "to", "from", [end, 11], y, width),
    ],
  };
}

/**
 * Rooms of 8 by 6 m, one above the other, with `counts` people from the ground up. Between them a
 * stair turns on half landings, beyond their right wall, or with `side` -1 beyond their left.
 */
export function tower(counts, { width = 1.2, side = 1 } = {}) {
  const box = (x, y, across, deep) => [side > 0 ? x : -x - across, y, across, deep];
  const [room, turn] = [box(-8, 0, 8, 6), 2.6 * side];
  const out = exit("street", box(-8, 0, 0.5, 6));
  const storeys = [];
  const stairs = [];
  for (const [i, count] of counts.entries()) {
    const people = count > 0 ? [start(`room ${i}`, box(-7, 0, 7, 6), { count })] : [];
    storeys.push(storey(`floor ${i}`, 3 * i, [room], ...people, ...(i === 0 ? [out] : [])));
    if (i === 0) continue;
    const landing = `landing ${i}`;
    storeys.push(storey(landing, 3 * i - 1.5, [box(2.6, 1, width, 2 * width + 0.2)]));
    stairs.push(
      flight(`lower ${i}`, `floor ${i - 1}`, landing, [0, turn], 1, width),
      flight(`upper ${i}`, landing, `floor ${i}`, [turn, 0], 1.2 + width, width),
    );
  }
  return { storeys, stairs };
}
