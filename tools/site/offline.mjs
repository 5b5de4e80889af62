// Usage: node tools/site/offline.mjs SITE
// Writes the site's service worker, which lists all its other files. Run it again after changing any.
import { createHash } from "node:crypto";
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { buildSync } from "esbuild";

const [site] = process.argv.slice(2);

function filesIn(folder) {
  return readdirSync(join(site, folder), { withFileTypes: true }).flatMap((entry) => {
    const path = join(folder, entry.name);
    if (entry.name.startsWith(".") || path === "sw.js") return [];
    return entry.isDirectory() ? filesIn(path) : [path];
  });
}

const files = filesIn("").sort();
const digest = createHash("sha256");
for (const name of files) digest.update(`${name}\0`).update(readFileSync(join(site, name)));

buildSync({
  entryPoints: [fileURLToPath(new URL("../../web/site/service-worker.ts", import.meta.url))],
  outfile: join(site, "sw.js"),
  bundle: true,
  minify: true,
  target: "es2022",
  define: {
    VERSION: JSON.stringify(digest.digest("hex").slice(0, 16)),
    FILES: JSON.stringify(files.map(encodeURI)),
  },
});
