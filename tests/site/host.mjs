// A static host at its plainest: files under some path, with no special headers.
import { readFile } from "node:fs/promises";
import { createServer } from "node:http";
import { extname, join, resolve } from "node:path";
import { gzipSync } from "node:zlib";
import { root } from "../support/program.mjs";

export const site = resolve(root, process.env.SITE ?? "build/site");

const PREFIX = "/some/where/";
const TYPES = {
  ".html": "text/html; charset=utf-8",
  ".js": "text/javascript",
  ".css": "text/css",
  ".svg": "image/svg+xml",
  ".png": "image/png",
  ".webp": "image/webp",
  ".json": "application/json",
  ".webmanifest": "application/manifest+json",
};

/**
 * Serves the site on loopback until test `t` ends, or `close` is called. `requests` grows by a
 * { path, status, bytes } for each, with the path below `url` and the size as gzip would send it.
 */
export async function hostSite(t, folder = site) {
  const requests = [];
  const server = createServer(async (request, response) => {
    const { pathname } = new URL(request.url, "http://host");
    const path = pathname.replace(PREFIX, "").replace(/(^|\/)$/, "$1index.html");
    const isInside = pathname.startsWith(PREFIX);
    const body = isInside ? await readFile(join(folder, path)).catch(() => null) : null;
    const status = body ? 200 : 404;
    requests.push({
      path,
      status,
      get bytes() {
        return body ? gzipSync(body).length : 0;
      },
    });
    const type = TYPES[extname(path)] ?? "application/octet-stream";
    response.writeHead(status, { "Content-Type": type }).end(body);
  });
  await new Promise((listening) => server.listen(0, "127.0.0.1", listening));
  const close = () => {
    server.closeAllConnections();
    return new Promise((closed) => server.close(closed));
  };
  t?.after(close);
  return { url: `http://127.0.0.1:${server.address().port}${PREFIX}`, requests, close };
}
