// The site's engine in Chromium, without the page.
import assert from "node:assert/strict";
import { join } from "node:path";
import { buildSync } from "esbuild";
import { launchBrowser } from "../browser/page.mjs";
import { result, root, saved, until } from "../support/program.mjs";
import { hostSite } from "./host.mjs";

/** A script that defines the global `Client`. */
export const clientScript = () =>
  buildSync({ entryPoints: [join(root, "tests/site/client.mjs")], bundle: true, write: false })
    .outputFiles[0].text;

/** Gives a test file one browser, and returns `open`. `after` is node:test's. */
export function useEngine(after) {
  const launched = launchBrowser();
  after(async () => (await launched).close());
  const script = clientScript();

  /** A new engine, until test `t` ends. The options are those of client.mjs. */
  return async function open(t, options = {}) {
    const host = await hostSite(t);
    const page = await (await launched).newPage();
    t.after(() => page.close());
    await page.route(host.url, (route) => route.fulfill({ contentType: "text/html", body: "" }));
    await page.goto(host.url);
    await page.evaluate(script);
    const client = await page.evaluateHandle((given) => new Client(given), options);

    // As text, since Playwright is slow to pass large objects.
    const send = async (command) =>
      JSON.parse(
        await client.evaluate(
          async (own, text) => JSON.stringify(await own.send(JSON.parse(text))),
          JSON.stringify(command),
        ),
      );
    const latest = (type) => client.evaluate((own, name) => own.latest[name], type);
    return {
      page,
      client,
      requests: host.requests,
      send,
      latest,
      /** Expects `ok`. */
      async ask(command) {
        const reply = await send(command);
        assert.equal(reply.type, "ok", `${command.type}: ${reply.message ?? reply.reason}`);
        return reply;
      },
      /** Waits for the latest message of that type to meet the condition. */
      heard: (type, condition = () => true) =>
        until(async () => {
          const message = await latest(type);
          return message && condition(message) && message;
        }),
    };
  };
}

/** The path of a file that the engine has given. */
export const onDisk = (t, { name, text, data }) =>
  saved(t, name, text ?? Buffer.from(data, "base64"));

/** The tick and hash of the engine's world, as the program finds them in its checkpoint. */
export async function stateOf(t, engine) {
  const { tick, file } = await engine.ask({ type: "save", what: "checkpoint" });
  const { hash } = result(["run", "--resume", onDisk(t, file), "--ticks", tick, "--threads", 1]);
  return { tick, hash };
}
