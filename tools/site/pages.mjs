// Usage: node tools/site/pages.mjs site|player VERSION BUNDLES SITE FILE...
// Prints the site's index.html, or the player that `tileswarm export` begins a file with. Both are
// the server's page, which is in the folder BUNDLES. The player packs those files of SITE.
import { createHash } from "node:crypto";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import { buildSync } from "esbuild";

const [form, version, bundles, site, ...engine] = process.argv.slice(2);
const bundled = (name) => readFileSync(join(bundles, name), "utf8");

const STYLE = '<link rel="stylesheet" href="main.css" />';
const SCRIPT = '<script type="module" src="main.js"></script>';

function rewrite(page, changes) {
  for (const [old, text] of Object.entries(changes)) {
    if (!page.includes(old)) throw new Error(`web/index.html no longer has ${old}`);
    page = page.split(old).join(text);
  }
  return page;
}

/** A host sends no headers for us, so the page itself forbids every other host. */
function startOf(home, own, scripts, styles) {
  const policy =
    `default-src 'none'; script-src ${scripts} blob: 'wasm-unsafe-eval'; style-src ${styles}; ` +
    `worker-src ${own}blob:; connect-src ${own}blob:; img-src ${own}data: blob:; ` +
    "base-uri 'none'; form-action 'none'";
  return rewrite(bundled("index.html"), {
    "<!doctype html>": `<!doctype html><!-- Tileswarm ${version} -->`,
    '<html lang="en">': `<html lang="en" data-home="${home}">`,
    "<title>": `<meta http-equiv="Content-Security-Policy" content="${policy}" />\n    <title>`,
    " autofocus": "", // of the token's box; a frame may not take the focus
    "Connecting…": "Loading…",
  });
}

// Opened from disk, a module would not even run to say that the site needs a host.
const sitePage = () =>
  rewrite(startOf("site", "'self' ", "'self'", "'self'"), {
    [SCRIPT]: '<script defer src="main.js"></script>',
  });

function packed(folder, name) {
  const bytes = gzipSync(readFileSync(join(folder, name)), { level: 9 });
  return `<script type="text/plain" data-file="${name}">${bytes.toString("base64")}</script>\n`;
}

/** It is left open at its end, where the scenario follows. */
function player() {
  const options = { entryPoints: ["web/site/unpack.ts"], bundle: true, minify: true, write: false };
  const script = buildSync({ ...options, target: "es2022" }).outputFiles[0].text;
  const style = bundled("main.css");
  const digest = (text) => `'sha256-${createHash("sha256").update(text).digest("base64")}'`;
  const files = [
    ...["main.js", "layout-worker.js"].map((name) => packed(bundles, name)),
    ...engine.map((name) => packed(site, name)),
  ];
  return rewrite(startOf("file", "", digest(script), digest(style)), {
    '"logo.svg"': `"data:image/svg+xml;base64,${Buffer.from(bundled("logo.svg")).toString("base64")}"`,
    "  </body>\n</html>\n": files.join(""),
    [STYLE]: `<style>${style}</style>`,
    [SCRIPT]: `<script type="module">${script}</script>`,
  });
}

process.stdout.write(form === "site" ? sitePage() : player());
