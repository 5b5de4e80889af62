/** Share: a link to the set-up, a file that runs it, a picture, and a video of a stretch of the run. */

import type { App } from "../app.ts";
import { home, isShowcase } from "../site/home.ts";
import { button, type Child, download, element, setText } from "../ui/dom.ts";
import { icon } from "../ui/icons.ts";
import { numberBox, readNumber } from "../ui/numbers.ts";
import { addDialog, closeDialogs, openDialog } from "../views/dialogs.ts";
import { showError } from "../views/toast.ts";
import { addTool } from "../views/toolbar.ts";
import type { Stage } from "../world/stage.ts";
import { exportControls } from "./export.ts";
import { fragmentOf } from "./link.ts";
import { stemOf, WorldPicture } from "./picture.ts";
import "./share.css";
import { LONGEST_SECONDS, recordVideo, type Stretch, videoFormat } from "./video.ts";

/** A section of the dialog, and what brings it up to date as the dialog opens. */
type Part = [section: HTMLElement, refresh?: () => void];

const PICTURE_SIDE = 2000;
const VIDEO_SIDE = 960;
const USUAL_SECONDS = 15;
/** Mail and chat programs may cut a link past the first length, and browsers past the second. */
const LONG_LINK = 8000;
const LONGEST_LINK = 1_000_000;

const note = (text = "") => element("p", { class: "note" }, text);
const section = (title: string, ...children: Child[]) =>
  element("section", {}, element("h3", {}, title), ...children);

function linkPart(app: App): Part {
  const box = element("input", { type: "text", readonly: true, "aria-label": "Link" });
  const status = element("p", { class: "note", role: "status" });
  const copy = async () => {
    box.select();
    // The clipboard's own interface is missing on a page that came by plain HTTP from afar.
    const copied = await Promise.resolve()
      .then(() => navigator.clipboard.writeText(box.value))
      .then(
        () => true,
        () => document.execCommand("copy"),
      );
    setText(status, copied ? "Copied." : "Press Ctrl+C to copy it.");
  };
  const copier = button({ class: "primary" }, copy, icon("link"), "Copy link");
  const refresh = async () => {
    [box.value, copier.disabled] = ["", true];
    setText(status, "");
    const text = (await app.ask({ type: "save", what: "scenario" }))?.file?.text;
    if (text === undefined) return;
    // Not every static host has a folder's address lead to its index.html.
    const page = new URL(home === "server" ? "." : location.pathname, location.href);
    const link = page + (await fragmentOf(text));
    if (link.length > LONGEST_LINK)
      return setText(status, "This set-up is too large for a link. Save it as a scenario.");
    [box.value, copier.disabled] = [link, false];
    if (link.length > LONG_LINK)
      setText(status, "Some programs cut a link this long. A saved scenario is safer.");
  };
  const words =
    home === "server"
      ? "Opens this model, map, seed and settings at tick 0. It holds no token, so it gives nobody access."
      : "Runs this model, map, seed and settings from tick 0, for anyone who opens it.";
  return [
    section("Link", note(words), element("div", { class: "entry" }, box, copier), status),
    refresh,
  ];
}

function exportPart(app: App): Part {
  const [controls, refresh] = exportControls(app);
  const words = "One file that runs this set-up from disk or in an iframe, with no server.";
  return [section("Web page", note(words), ...controls), refresh];
}

function picturePart(
  { store }: App,
  frame: (side: number) => WorldPicture,
  caption: HTMLElement,
): Part {
  const save = () => {
    const name = `${stemOf(store)}-${store.tick}.png`;
    const picture = frame(PICTURE_SIDE);
    picture.paint();
    picture.canvas.toBlob((png) =>
      png ? download(name, png) : showError("This browser could not make the picture."),
    );
  };
  const words = "The world as it is in view, with its layers. Each chart has its own SVG button.";
  const saver = button({}, save, icon("picture"), "World as PNG");
  return [section("Picture", note(words), element("div", { class: "entry" }, caption, saver))];
}

function videoPart(app: App, frame: (side: number) => WorldPicture): Part {
  const { store } = app;
  const [from, to, seconds] = [numberBox(true), numberBox(true), numberBox(false)];
  const problem = element("p", { class: "error", role: "alert" });
  let isRecording = false;

  const read = (): Stretch | string => {
    const [start = Number.NaN, end = Number.NaN, length = Number.NaN] = [from, to, seconds].map(
      (box) => {
        const reading = readNumber(box.value, box !== seconds);
        return "value" in reading ? reading.value : Number.NaN;
      },
    );
    const first = store.run?.timeline.first ?? 0;
    if (!Number.isSafeInteger(start) || start < first)
      return `It must begin at a tick from ${first} on.`;
    if (!Number.isSafeInteger(end) || end <= start)
      return "It must end at a later tick than it begins.";
    if (!(length >= 1 && length <= LONGEST_SECONDS))
      return `It may last from 1 to ${LONGEST_SECONDS} seconds.`;
    return { from: start, to: end, seconds: length };
  };
  const record = async () => {
    const stretch = read();
    if (typeof stretch === "string") return setText(problem, stretch);
    closeDialogs();
    isRecording = true;
    await recordVideo(app, stretch, () => frame(VIDEO_SIDE));
    isRecording = false;
  };
  const recorder = button({}, record, icon("video"), "Record");
  const refresh = () => {
    const pace = store.world?.layout.pace ?? 1;
    const { tick, lastTick } = store;
    const first = store.run?.timeline.first ?? 0;
    const start = tick < lastTick ? tick : first;
    const end = lastTick - start >= pace ? lastTick : start + Math.ceil(USUAL_SECONDS * pace);
    [from.value, to.value] = [`${start}`, `${end}`];
    seconds.value = `${Math.min(2 * USUAL_SECONDS, Math.round((end - start) / pace))}`;
    recorder.disabled = !store.canControl || isRecording || !videoFormat();
    setText(problem, videoFormat() ? "" : "This browser cannot record video.");
  };
  const labelled = (name: string, box: HTMLElement) =>
    element("label", { class: "over" }, name, box);
  const boxes = [
    labelled("From tick", from),
    labelled("To tick", to),
    labelled("Seconds", seconds),
  ];
  const words = `Plays that stretch${home === "server" ? " for all who watch," : ""} and records it. It may reach past the end of the run so far.`;
  return [
    section("Video", note(words), element("div", { class: "entry" }, ...boxes, recorder), problem),
    refresh,
  ];
}

export function mountShare(app: App, stage: Stage): void {
  const hasCaption = element("input", { type: "checkbox", checked: true });
  const caption = element("label", { class: "option" }, hasCaption, "Caption with seed and tick");
  const frame = (side: number) => new WorldPicture(app.store, stage, side, hasCaption.checked);
  const parts = [
    ...(isShowcase ? [] : [linkPart(app), exportPart(app)]),
    picturePart(app, frame, caption),
    videoPart(app, frame),
  ];
  addDialog({ id: "share", title: "Share", narrow: true, body: parts.map(([part]) => part) });
  addTool(
    {
      id: "open-share",
      name: "Share",
      icon: "share",
      help: isShowcase ? "A picture or a video" : "A link, a web page, a picture or a video",
    },
    () => {
      openDialog("share");
      for (const [, refresh] of parts) refresh?.();
    },
  );
}
