import { gzipSync } from "node:zlib";
import { plainprompts } from "plainprompts/vite";
import { build, createServer } from "vite";
import { expect, onTestFinished, test } from "vitest";
import { consumer } from "../support/consumer.js";
import { folder } from "../support/files.js";
import { bin, output, script } from "../support/processes.js";

const at = consumer({
  "a.txt": '---\ntitle: A\n---\nHi {name} {include "b.txt"}',
  "b.txt": "and bye",
  "bad.txt": '---\ntitle: A\n---\n{include "bad-part.txt"}',
  "bad-part.txt": "\n {if a}",
});

async function bundle(code) {
  at.write({ "main.js": code });
  const options = { write: false, modulePreload: false, rolldownOptions: { input: at("main.js") } };
  return (
    await build({
      root: at(),
      configFile: false,
      logLevel: "silent",
      plugins: [plainprompts()],
      build: options,
    })
  ).output[0].code;
}

test("a prompt through the plugin is at most 27 KB, with neither header parser", async () => {
  const code = await bundle(
    'import prompt from "./a.txt?prompt"; console.log(prompt.format({ name: "Ada" }), prompt.meta.title);',
  );
  expect(output("node", script(code))).toBe("Hi Ada and bye A\n");
  expect(code).not.toMatch(/Invalid TOML|tag:yaml/);
  expect(code).not.toContain(at());
  expect(gzipSync(code).length).toBeLessThanOrEqual(27 * 1024);
});

test("a prompt with a block and a spec is at most 27 KB too", async () => {
  at.write({ "c.txt": "{if a}{n:.1f}{else}no{end}" });
  const code = await bundle(
    'import prompt from "./c.txt?prompt"; console.log(prompt.partial({ a: true }).format({ n: 0.25 }));',
  );
  expect(output("node", script(code))).toBe("0.2\n");
  expect(gzipSync(code).length).toBeLessThanOrEqual(27 * 1024);
});

test.each([
  ["PromptString", 'new lib.PromptString("{if a}{n:.1f}{end}")'],
  ["definePrompt", 'lib.definePrompt("{if a}{n:.1f}{end}")'],
  ["Prompt", 'new lib.Prompt({ path: "p", meta: null, prompt: "{if a}{n:.1f}{end}" })'],
])("%s alone keeps all of brace syntax in a bundle", async (_, made) => {
  const code = await bundle(
    `import * as lib from "plainprompts"; console.log(${made}.format({ a: true, n: 1 }));`,
  );
  expect(output("node", ["--input-type=module"], { input: code })).toBe("1.0\n");
});

test("Prompt.fromString is at most 56 KB, without the parts that it does not use", async () => {
  const code = await bundle(
    'import { Prompt } from "plainprompts"; console.log(Prompt.fromString("---\\na: 1\\n---\\n{a}").format({ a: "ok" }));',
  );
  expect(output("node", ["--input-type=module"], { input: code })).toBe("ok\n");
  expect(code).toMatch(/Invalid TOML/);
  expect(code).not.toMatch(/duplicateAnchors|node:|\bBuffer\b/);
  expect(gzipSync(code).length).toBeLessThanOrEqual(56 * 1024);
});

test("a bad prompt fails the build at its file and line", async () => {
  await expect(bundle('import "./bad.txt?prompt";')).rejects.toThrow(
    `${at("bad-part.txt")}:2:2 {if a} is never closed`,
  );
});

test("the dev server keeps to server.fs", async () => {
  const outside = folder({ "private.txt": "private" });
  const server = await createServer({
    root: at(),
    configFile: false,
    logLevel: "silent",
    plugins: [plainprompts()],
    server: { middlewareMode: true, ws: false, fs: { allow: [at()] } },
  });
  onTestFinished(() => server.close());
  expect((await server.transformRequest("/a.txt?prompt")).code).toContain("and bye");
  await expect(server.transformRequest(`/@fs${outside("private.txt")}?prompt`)).rejects.toThrow("server.fs");
});

test("it works in vitest", () => {
  at.write({
    "vitest.config.js":
      'import plainprompts from "plainprompts/vite"; export default { plugins: [plainprompts()] };',
    "a.test.js": `import { Prompt } from "plainprompts"; import { expect, test } from "vitest"; import prompt from "./a.txt?prompt";
      test("formats", () => expect([prompt instanceof Prompt, prompt.constructor.name, prompt.format({ name: "Ada" })]).toEqual([true, "Prompt", "Hi Ada and bye"]));`,
  });
  expect(JSON.parse(output(bin("vitest"), ["run", "--reporter=json"], { cwd: at() }))).toMatchObject({
    numPassedTests: 1,
  });
});
