import { expect } from "vitest";
import { output } from "./processes.js";

const job = `const [one, all] = [await lib.loadPrompt("p/a.txt"), await lib.loadPrompts("p/*.txt")];
    await lib.savePrompt("out.txt", one);
    console.log(one.format({ name: "Ada" }), all.length, lib.loadPromptSync("out.txt").meta.version, (await lib.lintPrompts("p")).length);`;

/** A program that loads, formats, saves and lints, as ESM and as CommonJS. */
export const MAIN_JOB = {
  "p/a.txt": "---\nversion: 1.10\nvariables: { name: string }\n---\nHi {name}",
  "job.mjs": `import * as lib from "plainprompts"; ${job}`,
  "job.cjs": `const lib = require("plainprompts"); (async () => { ${job} })();`,
};

export function expectMainJob(runtime, file, at) {
  const env = { ...process.env, NO_COLOR: "1" };
  expect(output(runtime, [file], { cwd: at(), env })).toBe("Hi Ada 1 1.10 0\n");
}
