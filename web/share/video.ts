/** Plays a stretch of the run, and records what is drawn as it goes. */

import type { App } from "../app.ts";
import { formatNumber } from "../chart/format.ts";
import { download, setText } from "../ui/dom.ts";
import { showError, showOffer } from "../views/toast.ts";
import { stemOf, type WorldPicture } from "./picture.ts";

export interface Stretch {
  from: number;
  to: number;
  seconds: number;
}

/** H.264 first, since slides and phones play it. */
const FORMATS = [
  "video/mp4;codecs=avc1.640028",
  "video/webm;codecs=vp8",
  "video/webm",
  "video/mp4",
];
const FRAME_MS = 1000 / 30;
const BITS_A_SECOND = 6e6;
/** The last picture is held this long. */
const TAIL_MS = 400;
/** A video is held in memory, and a world may run slower than was asked. */
export const LONGEST_SECONDS = 300;

export function videoFormat(): string | undefined {
  if (typeof MediaRecorder === "undefined") return undefined;
  return FORMATS.find((format) => MediaRecorder.isTypeSupported(format));
}

/** Firefox leaves a WebM's length at 0, and players then cannot seek in it. */
async function withDuration(video: Blob, ms: number): Promise<Blob> {
  const head = new DataView(await video.slice(0, 256).arrayBuffer());
  for (let at = 0; at + 11 <= head.byteLength; at++) {
    // The element's id and size, and then its value in milliseconds.
    if (head.getUint32(at) !== 0x44898800 || head.getFloat64(at + 3) !== 0) continue;
    head.setFloat64(at + 3, ms);
    return new Blob([head, video.slice(head.byteLength)]);
  }
  return video;
}

const sleep = (ms: number) => new Promise((wake) => setTimeout(wake, ms));

/** Goes to that tick, running on if the run has not got so far, and waits for its frame. */
async function reach(app: App, tick: number): Promise<boolean> {
  const { store } = app;
  let reply = await app.ask({ type: "seek", tick: Math.min(tick, store.lastTick) });
  if (reply && reply.tick < tick) reply = await app.ask({ type: "step", ticks: tick - reply.tick });
  if (reply && reply.tick !== tick)
    showError(`The run stopped at tick ${reply.tick}, before ${tick}.`);
  if (reply?.tick !== tick) return false;
  for (let tries = 0; tries < 100 && store.frame?.tick !== tick; tries++) await sleep(50);
  await sleep(200); // Agents glide to their places.
  return true;
}

/** Paints until the stretch is over or something stops the run. Returns the last tick shown. */
async function play(app: App, picture: WorldPicture, { from, to }: Stretch): Promise<number> {
  const { store } = app;
  const { world } = store;
  const pause = () => void app.send({ type: "pause" });
  const toast = showOffer("Recording…", "Stop", pause);
  const progress = toast.querySelector("p") ?? toast;
  progress.setAttribute("aria-hidden", "true");
  const endMs = performance.now() + 2000 * LONGEST_SECONDS;
  let shown = from;
  await app.ask({ type: "start" });
  while (store.world === world && store.canControl && performance.now() < endMs) {
    const tick = store.frame?.tick ?? from;
    if (tick > to) break;
    picture.paint();
    shown = tick;
    setText(
      progress,
      `Recording tick ${formatNumber(tick)} of ${formatNumber(to)}. Keep this tab in view.`,
    );
    if (tick === to || !store.running) break;
    await sleep(FRAME_MS - (performance.now() % FRAME_MS));
  }
  if (store.world === world) pause();
  toast.remove();
  return shown;
}

export async function recordVideo(
  app: App,
  stretch: Stretch,
  frame: () => WorldPicture,
): Promise<void> {
  const { store } = app;
  const { run, world } = store;
  const mimeType = videoFormat();
  if (!run || !world || !mimeType || !(await reach(app, stretch.from))) return;
  const stem = stemOf(store);
  const wanted = (stretch.to - stretch.from) / stretch.seconds / world.layout.pace;
  await app.ask({ type: "speed", speed: Math.max(0.01, Math.min(1000, wanted)) });

  const picture = frame();
  picture.paint();
  const stream = picture.canvas.captureStream();
  try {
    const recorder = new MediaRecorder(stream, { mimeType, videoBitsPerSecond: BITS_A_SECOND });
    const video = new Promise<Blob>((resolve) => {
      recorder.ondataavailable = ({ data }) => resolve(data);
    });
    recorder.start();
    const startMs = performance.now();
    const last = await play(app, picture, stretch);
    for (let ms = 0; ms < TAIL_MS; ms += FRAME_MS) {
      picture.repeat();
      await sleep(FRAME_MS);
    }
    const hasFailed = recorder.state === "inactive";
    recorder.stop();
    const ms = performance.now() - startMs;
    const data = await withDuration(await video, ms);
    if (hasFailed || data.size === 0) throw new Error("its encoder failed");
    download(`${stem}-${stretch.from}-${last}.${mimeType.includes("mp4") ? "mp4" : "webm"}`, data);
  } catch (error) {
    showError(`This browser could not make the video: ${(error as Error).message}.`);
  } finally {
    for (const track of stream.getTracks()) track.stop();
    await app.send({ type: "speed", speed: run.speed });
  }
}
