import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { beforeAll, describe, expect, inject, test } from "vitest";
import { folder, repository } from "./support/files.js";
import { bin, output, run, script } from "./support/processes.js";

describe("the tarball, installed in an empty folder with no optional peer", () => {
  const job = `const [one, all] = [await lib.loadPrompt("p/a.txt"), await lib.loadPrompts("p/*.txt")];
    await lib.savePrompt("out.txt", one);
    console.log(one.format({ name: "Ada" }), all.length, lib.loadPromptSync("out.txt").meta.version, (await lib.lintPrompts("p")).length);`;
  const at = folder({
    "package.json": "{}",
    "p/a.txt": "---\nversion: 1.10\n---\nHi {name}",
    "job.mjs": `import * as lib from "plainprompts"; ${job}`,
    "job.cjs": `const lib = require("plainprompts"); (async () => { ${job} })();`,
    "a.liquid": "{{ a }}",
    "a.hbs": "{{a}}",
    "a.xml": "<template>x</template>",
  });
  const inProject = (command, ...args) => output(command, args, { cwd: at() });
  beforeAll(() => void inProject("npm", "install", "--prefer-offline", "--no-audit", inject("tarball")));

  test.each([
    ["node", "job.mjs"],
    ["node", "job.cjs"],
    [bin("bun"), "job.mjs"],
    [bin("bun"), "job.cjs"],
  ])("%s %s does the main job", (runtime, file) => {
    expect(output(runtime, [file], { cwd: at(), env: { ...process.env, NO_COLOR: "1" } })).toBe(
      "Hi Ada 1 1.10 0\n",
    );
  });

  test("the licence of the built-in TOML parser ships with it", () => {
    expect(at.read("node_modules/plainprompts/dist/smol-toml.LICENSE")).toContain("Redistribution and use");
  });

  test("the CLI does it too", () => {
    expect(inProject(at("node_modules/.bin/plainprompts"), "render", "p/a.txt", "--var", "name=Ada")).toBe(
      "Hi Ada\n",
    );
  });

  test.each([
    ["a.liquid", "liquidjs"],
    ["a.hbs", "handlebars"],
    ["a.xml", "htmlparser2"],
  ])("%s asks for %s", (file, peer) => {
    expect(run(at("node_modules/.bin/plainprompts"), ["render", file], { cwd: at() })).toMatchObject({
      status: 1,
      stderr: expect.stringContaining(`npm install ${peer}\n`),
    });
  });

  test("a missing engine names the file that needs it", () => {
    expect(run(at("node_modules/.bin/plainprompts"), ["generate", "a.liquid"], { cwd: at() }).stderr).toMatch(
      /^a.liquid: The package/,
    );
  });

  test("every entry loads both ways, and the tracker asks for ai", () => {
    const { exports } = JSON.parse(at.read("node_modules/plainprompts/package.json"));
    const names = Object.keys(exports)
      .filter((name) => !/client|json/.test(name))
      .map((name) => `plainprompts${name.slice(1)}`);
    const code = `import { createRequire } from "node:module";
      for (const name of ${JSON.stringify(names)}) {
        const keys = [await import(name), createRequire(import.meta.url)(name)].map((entry) => Object.keys(entry).sort().join());
        if (keys[0] !== keys[1] || keys[0] === "") console.log(name, keys);
      }
      await (await import("plainprompts/runs")).createTracker().complete("gpt-5", "Hi").catch((error) => console.log(error.fix));`;
    expect(inProject("node", ...script(code))).toBe("Run: npm install ai\n");
  });

  test("the ESM and CommonJS copies share classes, prompts and the mode", () => {
    const code = `import * as esm from "plainprompts"; import * as core from "plainprompts/core"; import { createRequire } from "node:module";
      const cjs = createRequire(import.meta.url)("plainprompts");
      await esm.savePrompt("shared.txt", cjs.Prompt.fromString("x"));
      cjs.setMetadata("strict");
      const error = await cjs.loadPrompt("none.txt").catch((error) => error);
      class Mine extends esm.Prompt {}
      const prompt = new cjs.Prompt({ path: "p", meta: null, prompt: "x" });
      console.log(esm.Prompt === core.Prompt, esm.Prompt !== cjs.Prompt, esm.getMetadata(), prompt instanceof esm.Prompt, prompt instanceof Mine,
        error instanceof esm.FileMissingError, error instanceof esm.FormatError);`;
    expect(inProject("node", ...script(code))).toBe("true true strict true false true false\n");
  });

  test("the main entry loads no package but js-yaml", () => {
    const code = `require("plainprompts").loadPromptsSync("p");
      const loaded = Object.keys(require.cache).map((path) => /node_modules\\/(?:plainprompts\\/dist\\/)?([a-z-]+?)(?:\\/|\\.cjs|-[\\w-]{8}\\.cjs)/.exec(path)[1]);
      console.log(loaded.sort().join(" "));`;
    expect(inProject("node", "-e", code)).toBe("files index js-yaml model parser rolldown-runtime\n");
  });

  test.each(["browser", "workerd", "edge-light"])(
    "under the %s condition the main entry is the core",
    (condition) => {
      const code =
        'const lib = await import("plainprompts"); console.log(typeof lib.loadPrompt, lib.Prompt.fromString("{a}").format({ a: "ok" }))';
      expect(
        inProject(
          "node",
          ...script(code, ["--conditions", condition, "--disallow-code-generation-from-strings"]),
        ),
      ).toBe("undefined ok\n");
    },
  );
});

test("publint and attw find nothing", () => {
  expect(output(bin("publint"), ["--strict", inject("tarball")])).toContain("All good");
  expect(output(bin("attw"), [inject("tarball"), "--exclude-entrypoints", "client"])).toContain(
    "No problems found",
  );
});

test.each(["core", "runtime", "liquid", "handlebars", "xml", "schema", "chat"])(
  "the built %s entry reaches no node: import",
  (entry) => {
    const reached = new Set([`./${entry}.mjs`]);
    for (const file of reached) {
      const text = file.startsWith("./") ? readFileSync(join(repository, "dist", file), "utf8") : "";
      for (const [, target] of text.matchAll(/^import (?:.* from )?"(.+)";$/gm)) reached.add(target);
    }
    expect([reached.size > 1, [...reached].filter((target) => target.startsWith("node:"))]).toEqual([
      true,
      [],
    ]);
  },
);

test("the lockfiles name no registry host", () => {
  for (const file of ["package-lock.json", "bench/package-lock.json"])
    expect(readFileSync(join(repository, file), "utf8")).not.toContain('"resolved"');
});

test("a folder imports only from rows above it, and only the lower rows use node:", () => {
  const rows = [
    ["data"],
    ["errors"],
    ["front-matter"],
    ["template"],
    ["sections"],
    ["prompt"],
    ["syntaxes", "schema", "chat"],
    ["files"],
    ["tooling", "runs"],
    ["cli", "entries"],
  ];
  const rowOf = (name) => rows.findIndex((row) => row.includes(name));
  const files = readdirSync(join(repository, "src"), { recursive: true }).filter((file) =>
    file.endsWith(".ts"),
  );
  const wrong = files.flatMap((file) => {
    const [own] = file.split("/");
    const text = readFileSync(join(repository, "src", file), "utf8");
    return Array.from(
      text.matchAll(/(?:from |import\()"((?:\.|node:|commander)[^"]*)"/g),
      ([, target]) => target,
    )
      .filter((target) => {
        if (!target.startsWith("."))
          return target === "commander" ? own !== "cli" : rowOf(own) < rowOf("files");
        const [other] = join(file, "..", target).split("/");
        return other !== own && !(rowOf(other) >= 0 && rowOf(other) < rowOf(own));
      })
      .map((target) => `${file} imports ${target}`);
  });
  expect([files.length > 100, wrong]).toEqual([true, []]);
});
