import { lintPrompts, loadPromptSync, Prompt, savePrompt } from "plainprompts";
import { toAiSdk, toAnthropic, toOpenAI } from "plainprompts/chat";
import { prompty } from "plainprompts/prompty";
import { afterEach, describe, expect, test, vi } from "vitest";
import { failure } from "../support/failure.js";
import { folder } from "../support/files.js";
import { collectWarnings } from "../support/warnings.js";

const parse = (body, header, options) =>
  Prompt.fromString(header ? `---\n${header}\n---\n${body}` : body, { syntax: prompty(options) });
const short = (messages) => messages.map(({ role, content }) => `${role}: ${content}`);
const env = (name) => `\${env:${name}}`;
const file = (name) => `\${file:${name}}`;

afterEach(() => vi.unstubAllEnvs());

describe("role lines", () => {
  const given = {
    yes: true,
    title: "Notes",
    turns: [
      { role: "user", text: "Q" },
      { role: "Assistant", text: "A" },
    ],
  };

  test.each([
    ["Lead\nuser:\nU", ["system: Lead", "user: U"]],
    ["# System:\nS\n\n  USER :  \nU\nassistant:\n", ["system: S", "user: U"]],
    [
      "user:\nThe user: said\nuser: inline\nFunction:\nf",
      ["user: The user: said\nuser: inline\nFunction:\nf"],
    ],
    ["{% for t in turns %}\n{{ t.role }}:\n{{ t.text }}\n{% endfor %}", ["user: Q", "assistant: A"]],
    ["{% for t in turns -%}\n# {{t.role}}:\n{{ t.text }}\n{% endfor %}", ["user: Q", "assistant: A"]],
    ["user:\nA\n{{ title }}:\nB\n{{- title }}:", ["user: A\nNotes:\nBNotes:"]],
    ["{% if yes %}user:{% else %}assistant:{% endif %}\nU", ["user: U"]],
    ["S\n{# \nuser:\n#}{% raw %}\nuser:\n{% endraw %}", ["system: S\n\nuser:"]],
    ["{% macro m() %}\nuser:\nU{% endmacro %}S{{ m() }}", ["system: S", "user: U"]],
    ["S\n{{ '# user' }}:\n{{ 'user ' }}:\nSystemUser:", ["system: S\n# user:\nuser :\nSystemUser:"]],
    ["<user>U</user>", ["user: U"]],
  ])("%j", (body, expected) => expect(short(parse(body).messages(given))).toEqual(expected));

  test("with trim: false, only the newlines around a role line go", () => {
    expect(parse("user:\n\n  U  \n\nassistant:\nA").messages({}, { trim: false })[0].content).toBe("  U  ");
  });

  test.each(["# function:\nx", "{% if a %}user{% else %}assistant{% endif %}:\nx"])(
    "%j is not supported",
    (body) => {
      expect(failure(() => parse(`S\n${body}`).messages())).toMatchObject({
        reason: expect.stringContaining("not supported"),
        line: 2,
      });
    },
  );

  test.each(["user[name=Ada]:\nHi", "system: Be brief.\nuser:\nHi"])("%j draws a warning", (body) => {
    const warnings = collectWarnings();
    expect(parse(body).messages().at(-1)).toEqual({ role: "user", content: "Hi" });
    expect(warnings).toMatchObject([{ line: 1 }]);
  });

  test("a thread becomes messages, and an image a part", () => {
    const prompt = parse(
      "system:\nS\n{{ past }}\nMore\nuser:\n{{ photo }}",
      "inputs:\n  - {name: past, kind: thread}\n  - {name: photo, kind: image}",
    );
    const past = [{ role: "user", content: [{ kind: "text", value: "Q" }] }];
    const photo = "https://example.com/a.png";
    expect(toOpenAI(prompt, { past, photo }, { model: "m" }).messages).toEqual([
      { role: "system", content: "S" },
      { role: "user", content: "Q" },
      { role: "system", content: "More" },
      { role: "user", content: [{ type: "image_url", image_url: { url: photo } }] },
    ]);
  });
});

describe("the old header", () => {
  const text = `---
name: Weather desk
model:
  api: chat
  configuration:
    azure_deployment: ${env("DESK_MODEL")}
    api_key: written-secret
    azure_endpoint: ${env("DESK_ENDPOINT")}
  parameters:
    max_tokens: 50
    temperature: ${env("DESK_HEAT:0.5")}
    tool_choice: auto
    tools: ${file("tools.json")}
    response_format: {type: json_object}
inputs:
  city: {type: string, default: Oslo}
  days: {type: list}
sample: ${file("absent.json")}
---
user:
{{ city }}{% for day in days %}{{ day }}{% endfor %}
`;
  const tool = {
    type: "function",
    function: { name: "forecast", parameters: { type: "object", properties: {} } },
  };
  const at = folder({ "desk.prompty": text, "tools.json": JSON.stringify([tool]) });
  const load = () => loadPromptSync(at("desk.prompty"));

  test("gives a whole request", () => {
    vi.stubEnv("DESK_MODEL", "gpt-4o");
    expect(toOpenAI(load())).toEqual({
      model: "gpt-4o",
      messages: [{ role: "user", content: "Oslo" }],
      max_completion_tokens: 50,
      temperature: 0.5,
      tool_choice: "auto",
      tools: [tool],
      response_format: { type: "json_object" },
    });
  });

  test("needs the environment only for a request that has no other model", () => {
    expect(load().format()).toBe("user:\nOslo");
    expect(toOpenAI(load(), {}, { model: "m" }).model).toBe("m");
    expect(failure(() => toOpenAI(load()))).toMatchObject({
      reason: expect.stringContaining("DESK_MODEL"),
      line: 3,
    });
  });

  test("puts no connection and no variable's value in meta", () => {
    vi.stubEnv("DESK_MODEL", "model-secret");
    vi.stubEnv("DESK_ENDPOINT", "endpoint-secret");
    const { meta } = load();
    expect(meta.title).toBe("Weather desk");
    expect(JSON.stringify(meta)).not.toMatch(/secret|ENDPOINT/);
  });

  test("passes lint, and is saved as it is", async () => {
    expect(await lintPrompts(at())).toEqual([]);
    const copy = folder();
    await savePrompt(copy("other.prompty"), load());
    expect(copy.read("other.prompty")).toBe(text);
  });

  test.each([
    ["../outside.json", "FILE_UNREADABLE"],
    [".env", "FILE_UNREADABLE"],
    ["gone.json", "FILE_MISSING"],
    ["broken.json", "INVALID_METADATA"],
  ])("refuses the file %s, and does not quote it", (name, code) => {
    const other = folder({
      "outside.json": "{}",
      "in/.env": "KEY=secret",
      "in/broken.json": '{"key": secret}',
      "in/a.prompty": `---\nmodel:\n  configuration: ${file(name)}\n---\nHi`,
    });
    const error = failure(() => loadPromptSync(other("in/a.prompty"), { root: other("in") }));
    expect([error.code, error.line, error.message.includes("secret")]).toEqual([code, 3, false]);
  });
});

describe("the new header", () => {
  const header = `model:
  id: gpt-4o
  connection: {apiKey: written-secret}
  options: {maxOutputTokens: 9, additionalProperties: {logprobs: true}}
inputs:
  - {name: unit, kind: string, default: C}
  - {name: size, kind: integer, required: false, example: 3}
outputs:
  - {name: city, kind: string, required: true}
  - {name: heat, kind: float}
tools:
  - name: forecast
    kind: function
    parameters: [{name: city, kind: string, required: true}, {name: unit, kind: string}]
    bindings: {unit: {input: unit}}`;
  const parameters = { type: "object", properties: { city: { type: "string" } }, required: ["city"] };

  test("gives a strict schema, and tools without their bound parameters", () => {
    const prompt = parse("user:\nHi{{ size }}", header);
    const request = toOpenAI(prompt);
    expect(request).toMatchObject({
      messages: [{ content: "Hi" }],
      max_completion_tokens: 9,
      logprobs: true,
    });
    expect(request.tools).toEqual([{ type: "function", function: { name: "forecast", parameters } }]);
    expect(request.response_format.json_schema).toMatchObject({
      strict: true,
      schema: { properties: { heat: { type: ["number", "null"] } }, required: ["city", "heat"] },
    });
    expect(toAnthropic(prompt).tools).toEqual([{ name: "forecast", input_schema: parameters }]);
    expect(JSON.stringify(prompt.meta)).not.toContain("secret");
  });

  test("the caller's tool replaces one of the same name, and others are added", () => {
    const tools = { other: { inputSchema: {} }, forecast: { inputSchema: {}, execute() {} } };
    expect(toAiSdk(parse("user:\nHi", header), {}, { tools, output: undefined }).tools).toEqual(tools);
  });

  test("a required input is needed even if it is only tested", () => {
    const prompt = parse("a{% if b %}{% endif %}", "inputs: [{name: b, kind: boolean, required: true}]");
    expect(failure(() => prompt.format()).code).toBe("MISSING_VARIABLE");
  });

  test("may stand between +++ lines", () => {
    expect(Prompt.fromString("+++\nmodel: m\n+++\nHi", { syntax: prompty() }).meta.extras).toEqual({
      model: "m",
    });
  });

  test.each([
    ["template: {format: {kind: mustache}}", "mustache"],
    ["model: {id: m, apiType: embedding}", "embedding"],
    ["tools: [{name: disk, kind: mcp}]", "mcp"],
    [`inputs: {key: {kind: string, default: "${env("KEY")}"}}`, "environment"],
  ])("%s is an error that names it", (field, name) => {
    expect(failure(() => toOpenAI(parse("Hi", field), {}, { model: "m" }))).toMatchObject({
      reason: expect.stringContaining(name),
      line: 2,
    });
  });

  test.each([
    "input: {a: string}",
    "model: {id: m, temperature: 1}",
    "model: {paramters: {}}",
    "inputs: {a: {kind: string, defualt: x}}",
  ])("the slip in %s draws a warning", (field) => {
    const warnings = collectWarnings();
    parse("Hi", field);
    expect(warnings).toMatchObject([{ rule: "misspelt-key", line: 2 }]);
  });
});

describe("what other tools read, and this library does not", () => {
  test.each([
    ["user:\n![logo]({{ url }})", "Markdown image"],
    ["user:\nSee ![chart](chart.png)", "Markdown image"],
    ["system:\nS\n![thread]", "![thread]"],
    ["tools:\n- id: a\nuser:\nU", '"tools:"'],
    ['{{ "user:" if url else "assistant:" }}\nU', "cannot start a message"],
    ['{{ url ~ ":" }}\nU', "cannot start a message"],
    ["user:\nWrite ![alt](url)\n{% raw %}![a](b.png){% endraw %}\nTools:\n{{ url }}", undefined],
  ])("%j warns of %s", (body, expected) => {
    const warnings = collectWarnings();
    parse(body).messages({ url: "https://example.com/a.png" });
    expect(warnings.map(({ message }) => message)).toEqual(
      expected ? [expect.stringContaining(expected)] : [],
    );
  });

  test.each([
    ["user:\nWhat?\n![image]({{ photo }})", "model: m"],
    ["user:\nWhat?\n![image]({{photo}})", "model: m\ninputs: {photo: {kind: image}}"],
    ["user:\nWhat?\n{% for each in all %}\n![Image]({{ each.url }})\n{% endfor %}", "model: m"],
    ['user:\nWhat?\n<media name="photo"/>', "model: m"],
  ])("%j sends an image", (body, header) => {
    const warnings = collectWarnings();
    const url = "https://example.com/a.png";
    expect(toOpenAI(parse(body, header), { photo: url, all: [{ url }] }).messages[0].content).toEqual([
      { type: "text", text: "What?" },
      { type: "image_url", image_url: { url } },
    ]);
    expect(warnings).toEqual([]);
  });

  test("a base file is refused, and settings outside the model warn", () => {
    expect(failure(() => parse("Hi", "base: b.prompty")).message).toContain("base is not supported");
    const warnings = collectWarnings();
    const prompt = parse("Hi", "parameters: {temperature: 1}\nconfiguration: {api_key: secret}");
    expect(warnings.map(({ message }) => message)).toEqual([
      '"parameters" is not read',
      '"configuration" is not read',
    ]);
    expect(JSON.stringify(prompt.meta)).not.toContain("secret");
  });

  test("a deployment that the connection names is the model", () => {
    expect(toOpenAI(parse("Hi", "model: {connection: {azure_deployment: d}}")).model).toBe("d");
  });
});

test("a tool may be named by its id", () => {
  const prompt = parse("Hi", "model: m\ntools: [{id: bing, type: web_search}]");
  expect(prompt.format()).toBe("Hi");
  expect(failure(() => toOpenAI(prompt)).message).toContain('"bing" of the kind "web_search"');
});
