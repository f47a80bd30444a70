import { createLibrary, lintPrompts, loadLibrary, loadPromptSync, Prompt, savePrompt } from "plainprompts";
import { toAiSdk, toAnthropic, toOpenAI } from "plainprompts/chat";
import { dotprompt } from "plainprompts/dotprompt";
import { liquid } from "plainprompts/liquid";
import { describe, expect, test } from "vitest";
import { failure, rejection } from "../support/failure.js";
import { folder } from "../support/files.js";
import { collectWarnings } from "../support/warnings.js";

const parse = (body, header, options) =>
  Prompt.fromString(header ? `---\n${header}\n---\n${body}` : body, { syntax: dotprompt(options) });
const short = (messages) => messages.map(({ role, content }) => `${role}: ${content}`);

describe("telling it from Liquid", () => {
  const read = (text, engines = [liquid(), dotprompt()]) =>
    Prompt.fromString(text, { path: "a.prompt", engines });
  // A list prints as JSON in Liquid, and with commas in Dotprompt.
  const syntaxOf = (text) =>
    read(`${text}{{xs}}`)
      .format({ xs: [1, 2], role: "r", history: "h" })
      .endsWith("[1,2]")
      ? "liquid"
      : "dotprompt";

  test.each([
    ["", "liquid"],
    ["{{role}} {{history}}", "liquid"],
    ["{{ role or history }}", "liquid"],
    ["{% raw %}{{#if a}}{% endraw %}", "liquid"],
    ['{{ "{{> a" }}', "liquid"],
    ["---\nconfig: {a: 1}\n---\n{{ role | upcase }}", "liquid"],
    ["---\nconfig: {a: 1}\ngroup: g\n---\n", "liquid"],
    ["---\ninput: some text\noutput: {type: string, format: date}\n---\n", "liquid"],
    ["---\nconfig: {a: 1}\n---\n{{role}} {{history}}", "dotprompt"],
    ["---\nmodel: googleai/gemini-2.5-flash\n---\n", "dotprompt"],
    ["# Licence\n\n---\noutput: {format: text}\n---\n", "dotprompt"],
    ['{{role "user"}}', "dotprompt"],
    ["{{! note }} Never write {% if x %}.", "dotprompt"],
  ])("%j is %s", (text, syntax) => expect(syntaxOf(text)).toBe(syntax));

  test("Liquid reads a body that only prints names, if it alone was passed", () => {
    expect(read("---\ninput: {schema: {a: string}}\n---\nHi {{a}}", [liquid()]).format({ a: "A" })).toBe(
      "Hi A",
    );
  });
});

describe("messages", () => {
  const history = [
    { role: "user", content: [{ text: "Q" }] },
    { role: "model", content: "A" },
  ];

  test.each([
    [
      'Lead{{role "system"}}S{{role "model"}}M',
      ["user: Lead", "system: S", "assistant: M", "user: Q", "assistant: A"],
    ],
    ['{{role "system"}}S{{role "user"}}U', ["system: S", "user: Q", "assistant: A", "user: U"]],
    ["U{{history}}After", ["user: U", "user: Q", "assistant: A", "assistant: After"]],
    ["{{#each history}}{{role this.role}}x{{/each}}", ["user: x", "assistant: x"]],
    [
      '{{#*inline "p"}}{{role "system"}}S{{/inline}}{{> p}}{{section "s"}}',
      ["system: S", "user: Q", "assistant: A"],
    ],
    ["<system>S</system><user>U</user>", ["system: S", "user: U"]],
  ])("%s", (body, expected) => expect(short(parse(body).messages({ history }))).toEqual(expected));

  test("a filter leaves out messages, and format keeps the tags", () => {
    const prompt = parse('{{role "system"}}S {{role "user"}}{{q}}');
    expect(short(prompt.messages({ q: "U" }, { filter: ({ role }) => role === "user" }))).toEqual([
      "user: U",
    ]);
    expect(prompt.format({ q: "U" })).toBe('{{role "system"}}S {{role "user"}}U');
  });

  test("media becomes a part, and needs its URL", () => {
    const prompt = parse('See {{media url=u contentType="image/png"}}');
    expect(prompt.messages({ u: "https://example.com/a" }, { parts: true })[0].content).toEqual([
      { type: "text", text: "See" },
      { type: "media", mediaType: "image/png", url: "https://example.com/a" },
    ]);
    expect(failure(() => prompt.messages({})).reason).toBe('Missing format variables: ["u"]');
  });

  test.each([
    ['{{role "sytem"}}', '"sytem" is not supported'],
    ['{{#role "user"}}a{{/role}}', "not a block helper"],
    ["{{media photo}}", "wrong arguments"],
    ["{{json a indnet=2}}", "wrong arguments"],
    ["<<<dotprompt:role:user>>>", "marker is not supported"],
    ["{{shout a}}", 'unknown helper "shout"'],
  ])("%s is an error", (tag, reason) => {
    expect(failure(() => parse(`Hi\n${tag}`).messages())).toMatchObject({
      reason: expect.stringContaining(reason),
      line: 2,
    });
  });
});

describe("values", () => {
  test("the helpers and the context work", () => {
    const body =
      "{{json this}} {{#ifEquals n 1}}one{{/ifEquals}} {{#unlessEquals n '1'}}{{@state.user}}{{/unlessEquals}} {{up n}}";
    const prompt = parse(body, "", { helpers: { up: (n) => n + 1 } });
    expect(prompt.format({ n: 1, "@state": { user: "Ada" } })).toBe('{"n":1} one Ada 2');
  });

  test("an absent name may be tested, and may not be printed", () => {
    const body = "a{{#if b}}{{c}}{{/if}}{{#each d}}x{{/each}}";
    expect(parse(body).format()).toBe("a");
    expect(failure(() => parse(body).format({ b: true })).reason).toBe('Missing format variables: ["c"]');
    expect(failure(() => parse("{{json c}}").format()).code).toBe("MISSING_VARIABLE");
    expect(parse(`${body}{{e}}`, "", { missing: "empty" }).format({ b: true })).toBe("a");
  });

  test("the input's schema gives types, defaults and optional keys", () => {
    const header =
      "input:\n  schema:\n    n: integer\n    tone?(enum): [calm, warm]\n    rows?(array):\n      id: string\n      note?: string\n  default: {n: 2}";
    const prompt = parse("{{n}}{{tone}}{{#each rows}}{{id}}{{note}}{{/each}}", header);
    expect(prompt.format({ rows: [{ id: "a" }] })).toBe("2a");
    expect(failure(() => prompt.format({ tone: "cold" })).code).toBe("INVALID_VALUE");
    expect(failure(() => prompt.format({ rows: [{}] })).code).toBe("MISSING_VARIABLE");
  });
});

describe("requests", () => {
  test("Picoschema becomes the answer's schema", () => {
    const header =
      "output:\n  schema:\n    a: string, one, two\n    b?(array, list): Item\n    c?(enum): [x]\n    d(object):\n      (*): any";
    expect(parse("Hi", header, { schemas: { Item: { type: "number" } } }).meta.extras.output).toEqual({
      type: "object",
      properties: {
        a: { type: "string", description: "one, two" },
        b: { type: ["array", "null"], items: { type: "number" }, description: "list" },
        c: { enum: ["x", null] },
        d: { type: "object", properties: {}, additionalProperties: {} },
      },
      required: ["a", "d"],
      additionalProperties: false,
    });
  });

  test("config becomes settings, and the rest goes to the provider", () => {
    const prompt = parse(
      "Hi",
      "model: vertexai/gemini-2.5-pro\nconfig: {maxOutputTokens: 9, topK: 3, safetySettings: []}",
    );
    expect(toAiSdk(prompt)).toMatchObject({
      model: "google/gemini-2.5-pro",
      maxOutputTokens: 9,
      topK: 3,
      providerOptions: { google: { safetySettings: [] } },
    });
  });

  test("JSON without a schema is sent where it can be, and is warned of elsewhere", () => {
    const prompt = parse("Answer in JSON", "model: m\noutput: {format: json}");
    const warnings = collectWarnings();
    expect(toOpenAI(prompt).response_format).toEqual({ type: "json_object" });
    toAnthropic(prompt);
    expect(warnings).toMatchObject([{ rule: "unsupported-setting", line: 3 }]);
  });

  test("a schema that is not registered stops only a request", () => {
    const prompt = parse("Hi", "model: m\noutput: {schema: Menu}");
    expect(prompt.format()).toBe("Hi");
    expect(failure(() => toOpenAI(prompt))).toMatchObject({
      reason: expect.stringContaining('"Menu"'),
      line: 3,
    });
  });

  test("tools are picked by name, and one that is not passed is an error", () => {
    const prompt = parse("Hi", "model: m\ntools: [find]");
    const tool = (name) => ({ type: "function", function: { name } });
    expect(toOpenAI(prompt, {}, { tools: [tool("other"), tool("find")] }).tools).toEqual([tool("find")]);
    expect(Object.keys(toAiSdk(prompt, {}, { tools: { other: {}, find: {} } }).tools)).toEqual(["find"]);
    expect(failure(() => toOpenAI(prompt))).toMatchObject({
      reason: expect.stringContaining('"find"'),
      line: 3,
    });
  });

  test.each([
    "ouput: {format: json}",
    "input: {shema: {}}",
    "config: {temprature: 1}",
    "input: {schema: {a: strng}}",
    "output: {a: string}",
    "input: {schema: {a: [x]}}",
    "config: fast",
  ])("the slip in %s draws a warning", (header) => {
    const warnings = collectWarnings();
    parse("Hi", header);
    expect(warnings).toMatchObject([{ line: 2 }]);
  });

  test("an output schema that is not valid draws a warning, and stops only a request", () => {
    const warnings = collectWarnings();
    const prompt = parse("Hi", "output: {schema: {a(list): string}}");
    expect([prompt.format(), warnings.length]).toEqual(["Hi", 1]);
    expect(failure(() => toOpenAI(prompt, {}, { model: "m" })).reason).toContain("not valid");
  });
});

describe("files", () => {
  const files = {
    "prompts/menu.prompt":
      "# Licence\n---\nname: menu\ninput:\n  schema:\n    dish: string # main\n---\n{{> voice}}{{dish}} {{@state.day}}\n",
    "prompts/menu.short.prompt": "---\nname: menu\nconfig: {temperature: 0}\n---\nShort\n",
    "prompts/shared/_voice.prompt": '{{role "system"}}Chef{{role "user"}}',
  };
  const at = folder(files);
  const given = { dish: "Soup", "@state": { day: "Monday" } };

  test("a library has the variants, and finds a partial in any subfolder", async () => {
    const options = { engines: [dotprompt()], base: "prompts" };
    for (const library of [await loadLibrary(at("prompts")), createLibrary(files, options)]) {
      expect(library.names()).toEqual(["menu", "menu.short"]);
      expect(short(library.get("menu").messages(given))).toEqual(["system: Chef", "user: Soup Monday"]);
    }
    expect(await lintPrompts(at("prompts"))).toEqual([]);
  });

  test("two partials of one name are an error", () => {
    const twice = folder({ "a.prompt": "{{> p}}", "x/_p.prompt": "x", "y/_p.prompt": "y" });
    expect(failure(() => loadPromptSync(twice("a.prompt"))).reason).toContain("is both");
  });

  test("saving keeps the file as it is, and refuses a change that it cannot write", async () => {
    const copy = folder();
    const prompt = loadPromptSync(at("prompts/menu.prompt"));
    await savePrompt(copy("menu.prompt"), prompt);
    expect(copy.read("menu.prompt")).toBe(files["prompts/menu.prompt"]);

    const variant = loadPromptSync(at("prompts/menu.short.prompt"));
    variant.meta.version = "2.0.0";
    await savePrompt(copy("short.txt"), variant);
    expect(loadPromptSync(copy("short.txt")).meta).toMatchObject({
      version: "2.0.0",
      extras: { temperature: 0 },
    });
    variant.meta.extras.temperature = 1;
    expect((await rejection(savePrompt(copy("short.txt"), variant))).reason).toContain('"temperature"');
  });
});
