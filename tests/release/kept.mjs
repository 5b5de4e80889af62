// Comparing what a release gave with what the program gives now, which may say more.
import assert from "node:assert/strict";

// Words for people, and files whose bytes name the version that wrote them.
const REWORDED =
  "about help summary description message text data version group chart label colour";
// What depends on timing, on how the engine works or on the newest scenario version; and sentences.
const VARYING = "rate frame gathered messages default warnings";
// Lists of names, which may grow at the end.
const GROWING = ["choices", "actions", "labels"];

const isObject = (value) => typeof value === "object" && value !== null;
const isAmong = (words, key) => words.split(" ").includes(key);

function mayDiffer(key, old) {
  if (isAmong(REWORDED, key) && (typeof old === "string" || old === null)) return true;
  return isAmong(VARYING, key) && (!isObject(old) || Array.isArray(old));
}

function lostFromList(now, old, path, key) {
  if (old[0]?.name !== undefined) {
    const namesakes = (list, { name }) => list.filter((item) => item.name === name);
    const successor = (item) => namesakes(now, item)[namesakes(old, item).indexOf(item)];
    return old.flatMap((item) => lost(successor(item), item, `${path}[${item.name}]`));
  }
  if (now.length !== old.length && !GROWING.includes(key)) {
    return [`${path} had ${old.length} items, and has ${now.length}`];
  }
  return old.flatMap((item, i) => lost(now[i], item, `${path}[${i}]`));
}

/** A sentence for each thing in `old` that `now` lacks or has changed. */
export function lost(now, old, path = "", key = "") {
  if (now === undefined) return [`${path} is gone`];
  if (mayDiffer(key, old)) return [];
  if (Array.isArray(old) && Array.isArray(now)) return lostFromList(now, old, path, key);
  if (isObject(old) && isObject(now) && !Array.isArray(old)) {
    return Object.keys(old).flatMap((name) => lost(now[name], old[name], `${path}.${name}`, name));
  }
  // A parameter's range may widen.
  const numbers = typeof now === "number" && typeof old === "number";
  const wider = numbers && ((key === "min" && now < old) || (key === "max" && now > old));
  if (now === old || wider) return [];
  return [`${path} was ${JSON.stringify(old)}, and is ${JSON.stringify(now)}`];
}

export function assertKept(now, old, what = "") {
  assert.deepEqual(lost(now, old, what).slice(0, 10), []);
}
