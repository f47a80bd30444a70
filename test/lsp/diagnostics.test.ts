import { once } from "node:events";
import { rmSync, symlinkSync } from "node:fs";
import { lintPrompts } from "plainprompts";
import { expect, test } from "vitest";
import { startEditor } from "../support/editor.js";
import { folder } from "../support/files.js";
import { eventually } from "../support/processes.js";

test.each([
  ["a.txt", "Hi 😀 {if x}"],
  ["a.liquid", "Hi {% if x %}"],
  ["a.hbs", "Hi {{#if x}}"],
  ["a.j2", "Hi {% if x %}"],
  ["a.prompt", "---\nmodle: a/b\ninput: { schema: { x: string } }\n---\n{{y}}"],
  ["a.prompty", "---\nname: A\n---\nuser:\n{{ x"],
])("the unsaved text of %s gets what validate would report", async (name, text) => {
  const editor = await startEditor({ [`prompts/${name}`]: "Hi" });
  const expected = (await lintPrompts(folder({ [name]: text })())).map((problem) => ({
    code: problem.rule,
    message: `${problem.message}.\n${problem.fix}`,
    range: {
      start: { line: problem.line - 1, character: problem.column - 1 },
      end: { line: problem.endLine - 1, character: problem.endColumn - 1 },
    },
  }));
  expect(expected).not.toEqual([]);
  await editor.type(`prompts/${name}`, text);
  await eventually(() => editor.diagnostics(`prompts/${name}`)).toMatchObject(expected);
  await editor.close(`prompts/${name}`);
  await eventually(() => editor.diagnostics(`prompts/${name}`)).toEqual([]);
});

test("an edit of a part or of the samples updates the files that use it", async () => {
  const users = Array.from({ length: 20 }, (_, n) => [
    `prompts/p${n}.txt`,
    '---\nvariables: [q]\n---\n{include "../_b.txt"}',
  ]);
  const editor = await startEditor({ ...Object.fromEntries(users), "_b.txt": "Hi" });
  await eventually(() => editor.rules("prompts/p9.txt")).toEqual(["unused-variable"]);
  await editor.type("_b.txt", "{q}");
  await eventually(() => users.flatMap(([name]) => editor.rules(name))).toEqual([]);

  await editor.type("prompts/p9.samples.yaml", "one: {}");
  await eventually(() => editor.diagnostics("_b.txt")).toMatchObject([
    { message: expect.stringContaining('Sample "one"') },
  ]);
  await editor.type("prompts/p9.samples.yaml", "one: [");
  await eventually(() => editor.rules("prompts/p9.samples.yaml")).toEqual(["invalid-sample"]);
});

test("it follows files that appear, change and go on the disk", async () => {
  const editor = await startEditor({ "prompts/a.txt": '{include "parts/_b.txt"}' });
  await eventually(() => editor.rules("prompts/a.txt")).toEqual(["unresolved-part"]);
  editor.at.write({ "prompts/parts/_b.txt": "Hi", "prompts/new/c.txt": "{if x}", "prompts/a.md": "Hi" });
  await eventually(() => editor.rules("prompts/a.txt")).toEqual(["duplicate-name"]);
  await eventually(() => editor.rules("prompts/new/c.txt")).toEqual(["template-syntax"]);
  rmSync(editor.at("prompts/new"), { recursive: true });
  await eventually(() => editor.rules("prompts/new/c.txt")).toEqual([]);
});

test("other text, Markdown and templates are left alone", async () => {
  const others = ["README.md", "notes.txt", "views/a.hbs", "node_modules/x/prompts/a.txt", "prompts/a.json"];
  const prompts = ["lib/a.prompt", "src/prompts/deep/a.md", "agents/a.txt"];
  const broken = (names) => Object.fromEntries(names.map((name) => [name, "---\na: [\n---\n{if x}"]));
  // The folder above the root does not count.
  const outer = folder();
  const editor = await startEditor(
    {},
    { at: outer, root: outer("prompts/app"), settings: { folders: ["agents"] } },
  );
  for (const [name, text] of Object.entries(broken([...others, ...prompts]))) await editor.type(name, text);
  await eventually(() => prompts.map((name) => editor.rules(name).length > 0)).toEqual([true, true, true]);
  for (const name of others) {
    expect(editor.diagnostics(name), name).toEqual([]);
    expect(await editor.ask("semanticTokens/full", name), name).toBeNull();
  }
});

test.each([
  ["at the start", {}],
  ["when it asks", { workspace: { configuration: true } }],
])("settings that come %s name custom filters and helpers", async (_, capabilities) => {
  const files = {
    "prompts/a.liquid": "{{ q | shout }}",
    "prompts/b.j2": "{{ q | shout(2) }}",
    "prompts/c.hbs": "{{#loud q}}{{loud q}}{{/loud}}",
    "prompts/c.samples.yaml": "one: { q: a }",
    "prompts/d.liquid": "{{ q | other }}",
  };
  const editor = await startEditor(files, {
    capabilities,
    settings: { filters: ["shout"], helpers: ["loud"] },
  });
  const counts = () => Object.keys(files).map((name) => editor.rules(name).length);
  await eventually(counts).toEqual([0, 0, 0, 0, 1]);
  await editor.connection.sendNotification("workspace/didChangeConfiguration", {
    settings: { plainprompts: { filters: "other", helpers: [] } },
  });
  await eventually(() => counts().map(Boolean)).toEqual([true, true, true, false, false]);
});

test("a project that is opened through a link gets its own addresses back", async () => {
  const at = folder({ "package.json": "{}" });
  const link = folder()("link");
  symlinkSync(at(), link);
  const editor = await startEditor(
    { "prompts/a.txt": '{include "_b.txt"}', "prompts/_b.txt": "{if x}" },
    { at, root: link },
  );
  await eventually(() => editor.rules("prompts/_b.txt")).toEqual(["template-syntax"]);
});

test.each([
  ["bytes", `{{name}} ${"x".repeat(11 * 1024 * 1024)}`],
  ["tags", "{if a} ".repeat(100_001)],
])("a file with too many %s gets one diagnostic", async (_, text) => {
  const editor = await startEditor({});
  await editor.type("prompts/a.txt", text);
  await eventually(() => editor.rules("prompts/a.txt")).toEqual(["limit-exceeded"]);
  expect(await editor.ask("documentSymbol", "prompts/a.txt")).toEqual([]);
});

test("the server ends when it is told to", async () => {
  const editor = await startEditor({ "prompts/a.txt": "Hi" });
  await editor.connection.sendRequest("shutdown");
  await editor.connection.sendNotification("exit");
  expect(await once(editor.server, "exit")).toEqual([0, null]);
});

test("the extension's preview shows unsaved text", async () => {
  const editor = await startEditor({ "prompts/a.txt": "Saved" });
  await editor.type("prompts/a.txt", "Typed {q}");
  const query = { id: editor.uriOf("prompts/a.txt"), edits: { q: "here" } };
  const { filled } = await editor.connection.sendRequest("plainprompts/preview", query);
  expect(JSON.parse(filled.request.json).messages[0].content).toBe("Typed here");
  await expect(
    editor.connection.sendRequest("plainprompts/preview", { id: editor.uriOf("package.json") }),
  ).rejects.toThrow("not a prompt");
});
