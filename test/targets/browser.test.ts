import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { createServer, preview } from "vite";
import { expect, onTestFinished, test } from "vitest";
import { withExamples } from "../support/consumer.js";
import { repository } from "../support/files.js";
import { bin, cli, eventually, output, run } from "../support/processes.js";
import { open } from "./chromium.js";

test("the built Vite app shows its prompts, with no warning, polyfill or unsafe-eval", async () => {
  const at = withExamples("vite-app");
  expect(run(bin("vite"), ["build", "--logLevel", "warn"], { cwd: at() })).toEqual({
    status: 0,
    stdout: "",
    stderr: "",
  });
  const server = await preview({ root: at(), logLevel: "silent", preview: { host: "127.0.0.1", port: 0 } });
  onTestFinished(() => server.close());
  const { page, problems } = await open(server.resolvedUrls.local[0]);
  expect(await page.locator("pre").allTextContents()).toEqual([
    "Welcome Ada to the app.",
    "Say goodbye to Ada. Keep it short.",
  ]);
  expect([await page.evaluate("typeof Buffer + typeof process"), problems]).toEqual([
    "undefinedundefined",
    [],
  ]);
  await page.addScriptTag({ content: "globalThis.ran = true" }).catch(() => {});
  expect(await page.evaluate("globalThis.ran"), "the policy is in force").toBeUndefined();
});

test("under the dev server, the page follows an edit of a prompt and of its part", async () => {
  const at = withExamples("vite-app");
  const server = await createServer({
    root: at(),
    logLevel: "silent",
    server: { host: "127.0.0.1", port: 0 },
  });
  await server.listen();
  onTestFinished(() => server.close());
  const { page } = await open(server.resolvedUrls.local[0]);
  const shown = () => page.locator("#embedded").textContent();
  const edit = async (files, text) => {
    // An edit before the page has its connection to the server would go unseen.
    await eventually(() => server.ws.clients.size).toBeGreaterThan(0);
    at.write(files);
    await eventually(shown).toBe(text);
  };
  await eventually(shown).toBe("Say goodbye to Ada. Keep it short.");
  await edit({ "_sign-off.txt": "Be kind." }, "Say goodbye to Ada. Be kind.");
  await edit({ "farewell.txt": "Bye, {name}." }, "Bye, Ada.");
});

test("the report of the example shows charts, two versions and the chain", async () => {
  const at = withExamples(".");
  output("node", ["runs.mjs"], { cwd: at() });
  const { page, problems } = await open(pathToFileURL(at(".plainprompts/report.html")).href);
  const [left, right] = await Promise.all(
    ["1.0.0", "1.1.0"].map((version) => page.locator("h4", { hasText: version }).boundingBox()),
  );
  expect([
    left.y === right.y,
    left.x < right.x,
    (await page.locator("svg rect").count()) >= 2,
    problems,
  ]).toEqual([true, true, true, []]);
  expect(await page.locator("body").innerText()).toMatch(
    /Summarise: \{text\}.*2 steps, cost [\d.]+ \+ unknown/s,
  );

  cli(at, ["runs", "report", "--dir", join(repository, "fixtures/runs-format-1"), "--out", "old.html"]);
  await page.goto(pathToFileURL(at("old.html")).href);
  expect([
    (await page.getByText("<script>x</script>").count()) > 0,
    await page.locator("script").count(),
  ]).toEqual([true, 0]);
});
