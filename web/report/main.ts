/** Draws report.html from the manifest and the results that it carries. */

import * as d3 from "d3";
import "../tokens.css";
import "./report.css";
import { type AnyManifest, embedded } from "./data.ts";
import type { EvacuationManifest } from "./evacuation/data.ts";
import { drawEvacuation } from "./evacuation/evacuation.ts";
import { drawOptimize } from "./optimize.ts";
import { addOrigin } from "./parts.ts";
import { drawSweep } from "./sweep.ts";

const page = d3.select("main");
const manifest = embedded<AnyManifest | EvacuationManifest>("manifest");
if (manifest.study === "evacuation") drawEvacuation(page, manifest, embedded("results"));
else {
  if (manifest.study === "sweep") drawSweep(page, manifest, embedded("results"));
  else drawOptimize(page, manifest, embedded("results"));
  addOrigin(page, manifest);
}
