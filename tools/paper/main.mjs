// node tools/paper/main.mjs FOLDER PAGE
// Prints the claims and errors of the study that `make paper` left in FOLDER, and draws it as one HTML file.
import { renameSync, writeFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { buildSync } from "esbuild";
import { claimsOf } from "./claims.mjs";
import { sectionsOf } from "./figures.mjs";
import { errorsOf, heightsOf } from "./published.mjs";
import { Study } from "./study.mjs";

function pageOf(paper) {
  const { outputFiles } = buildSync({
    entryPoints: [fileURLToPath(new URL("../../web/paper/main.ts", import.meta.url))],
    bundle: true,
    minify: true,
    target: "es2022",
    outdir: "unwritten",
    write: false,
  });
  const bundled = (ending) => outputFiles.find(({ path }) => path.endsWith(ending)).text;
  return `<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>The human-zombie game</title>
<style>${bundled(".css")}</style>
<main><noscript>The figures need JavaScript.</noscript></main>
<script type="application/json" id="paper">${JSON.stringify(paper).replaceAll("<", "\\u003c")}</script>
<script>${bundled(".js")}</script>
</html>
`;
}

const [folder, page] = process.argv.slice(2);
if (!page) {
  console.error("usage: node tools/paper/main.mjs FOLDER PAGE");
  process.exit(2);
}
const study = new Study(folder);
const claims = claimsOf(study);
const errors = errorsOf(study);
writeFileSync(
  `${page}.part`,
  pageOf({ manifest: study.manifest, claims, errors, sections: sectionsOf(study) }),
);
renameSync(`${page}.part`, page);

for (const [figure, claim, ours, verdict] of claims) {
  console.log(`${verdict.padEnd(8)}${figure.padEnd(4)}${claim}\n${" ".repeat(12)}${ours}`);
}
console.log("\nErrors against the points of the paper's figures");
for (const [figure, what, use, points, mean, worst] of errors) {
  const found = mean ? `mean ${mean}, worst ${worst}` : "no value";
  console.log(`${use.padEnd(8)}${figure.padEnd(4)}${what}, ${points} points: ${found}`);
}
console.log("\nThe mean height of each curve of figure 8a");
for (const [speed, paper, here] of heightsOf(study)) {
  console.log(`${speed.toFixed(1)} m/s: ${here.toFixed(2)} here, ${paper.toFixed(2)} in the paper`);
}
console.log(`\nThe figures are in ${page}`);
