import { cpSync, rmSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { consumer } from "./support/consumer.js";
import { repository } from "./support/files.js";
import { bin, eventually, output, start } from "./support/processes.js";

function withExamples() {
  const at = consumer();
  cpSync(join(repository, "examples"), at(), { recursive: true });
  return at;
}
const at = withExamples();

test.each([
  ["start.mjs", "Order 004711 cost $1,234.50."],
  [
    "logic.mjs",
    "Sound calm, and never blame the customer.\nOffer a call with an engineer.\nPut the quickest workaround first.\n\nQuestion: Why is sync slow?\n",
  ],
  [
    "syntaxes.mjs",
    "</identity>\nReview the parser. Focus on error paths.\nWrite one question for beginners on each of:\n- loops\n- types\nDear Ada, we are on it now.\n",
  ],
  ["runs.mjs", "Wrote .plainprompts/report.html"],
])("%s runs from the packed package", (file, text) =>
  expect(output("node", [file], { cwd: at() })).toContain(text),
);

test("Bun finds the engines too", () => {
  expect(output(bin("bun"), ["syntaxes.mjs"], { cwd: at() })).toBe(
    output("node", ["syntaxes.mjs"], { cwd: at() }),
  );
});

test.each(["node", bin("bun")])("the server answers under %s", async (runtime) => {
  const server = start(runtime, ["server.mjs"], { cwd: at(), env: { ...process.env, PORT: "0" } });
  await eventually(server.seen).toContain("?name=Ada");
  const url = server.seen().trim();
  expect(await (await fetch(url)).text()).toBe("Greet Ada warmly, in one sentence.");
  const refused = await fetch(url.split("?")[0]);
  expect([refused.status, await refused.text()]).toEqual([400, 'Missing format variables: ["name"]']);
});

const REQUESTS = `openai: {"queue":"billing"}
anthropic: {"queue":"billing"}
generateText: billing
streamText: billing
system sent: You sort tickets for Acme.
# News for gardeners

A canned answer.

## Tip of the week

A canned answer.
`;

test("requests.mjs runs with ai 6 under Node", () =>
  expect(output("node", ["requests.mjs"], { cwd: at() })).toBe(REQUESTS));

test("requests.mjs and runs.mjs run with ai 7 under Bun", () => {
  const next = withExamples();
  rmSync(next("node_modules/ai"));
  symlinkSync(join(repository, "node_modules/ai7"), next("node_modules/ai"));
  expect(JSON.parse(next.read("node_modules/ai/package.json")).version).toMatch(/^7\./);
  expect(output(bin("bun"), ["requests.mjs"], { cwd: next() })).toBe(REQUESTS);
  expect(output(bin("bun"), ["runs.mjs"], { cwd: next() })).toMatch(/summary@1\.1\.0 \w+ +4 +0 +[1-9]/);
});
