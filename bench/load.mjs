import { readdirSync, readFileSync } from "node:fs";
import { readFile } from "node:fs/promises";
import { join } from "node:path";
import glob from "fast-glob";
import matter from "gray-matter";
import { loadPrompts } from "../dist/index.mjs";
import { interleave, median, printMedians, printTarget, requireSame, timed } from "./measure.mjs";
import { promptFolder } from "./prompt-folder.mjs";

/** The longest time for which the event loop did not turn during the work. */
async function longestHold(work) {
  let [last, longest, running] = [performance.now(), 0, true];
  const tick = () => {
    longest = Math.max(longest, performance.now() - last);
    last = performance.now();
    if (running) setImmediate(tick);
  };
  setImmediate(tick);
  await work();
  running = false;
  tick();
  return longest;
}

const [yaml, toml] = [promptFolder(1000, "yaml"), promptFolder(1000, "toml")];
const holds = [];
// The first of these is the first load in the process, before any code is warm.
for (let round = 0; round < 31; round++) holds.push(await longestHold(() => loadPrompts(toml)));

const yamlLoaders = {
  plainprompts: () => loadPrompts(yaml),
  // Passing options turns gray-matter's cache off.
  "fast-glob with gray-matter": () =>
    glob
      .sync("*.txt", { cwd: yaml, absolute: true })
      .sort()
      .map((path) => matter(readFileSync(path, "utf8"), {})),
  "the same, with async reads": async () => {
    const paths = (await glob("*.txt", { cwd: yaml, absolute: true })).sort();
    return Promise.all(paths.map(async (path) => matter(await readFile(path, "utf8"), {})));
  },
};
await requireSame(yamlLoaders, async (load) =>
  (await load()).map((file) => (file.meta ?? file.data).title + (file.content ?? file)).join(),
);
const yamlTimes = await interleave(yamlLoaders, 31, timed);
printMedians("loadPrompts: 1,000 files of 2 KB, YAML headers", "ms", yamlTimes);
const { plainprompts, ...peers } = yamlTimes;
for (const [name, time] of Object.entries(peers))
  printTarget(`times faster than ${name}`, time / plainprompts, "at least", 1.5);

const paths = readdirSync(toml)
  .sort()
  .map((name) => join(toml, name));
const tomlLoaders = {
  plainprompts: () => loadPrompts(toml),
  readFileSync: () => paths.map((path) => readFileSync(path, "utf8")),
};
await requireSame(tomlLoaders, async (load) =>
  (await load()).map((file) => `${file}`.split("---\n").at(-1)).join(),
);
const tomlTimes = await interleave(tomlLoaders, 31, timed);
printMedians("loadPrompts: the same with TOML headers", "ms", tomlTimes);
printTarget("times the bare reads", tomlTimes.plainprompts / tomlTimes.readFileSync, "at most", 3);
printTarget(
  `longest hold of the event loop in ms (median ${median(holds).toFixed(1)})`,
  Math.max(...holds),
  "at most",
  20,
);
