import { expect, test } from "vitest";
import { consumer, typeErrors } from "./support/consumer.js";

const wrong = (...lines) => lines.map((line) => `// @ts-expect-error\n${line};\n`).join("");
const prose = "Some words of a long prompt, with {name} in them. ".repeat(100);

const LITERALS = `import { definePrompt, Prompt, PromptString, type FormatCallOptions, type FormatOptions, type PromptMeta, loadPrompts } from "plainprompts";
import { z } from "zod";
interface Values { name: string }
const values: Values = { name: "Ada" };
const options: FormatOptions & FormatCallOptions = { skipValidation: true };
const meta: PromptMeta | null = Prompt.fromString("x").meta;
new PromptString("{name}").format(values, options);
(await Prompt.fromPath("a.txt")).format(["a"], values, options);
Prompt.fromString("{name}").format({ args: [], kwargs: values });
await loadPrompts("a", ["b"], { recursive: true, onError: (error, path) => console.log(error.code, path) });
class Mine extends Prompt {}

const hello = definePrompt("Hello {name}");
hello.format(values);
hello.format({}, { skipValidation: true });
hello.partial({ name: "Ada" }).format();
const loose: Prompt = hello;
definePrompt('{{a}} {"k": {b}} { c } {d: 5} {color: red} {e:>5} {f:,.2f} {{{g}}} \\\\d{4} {first-name}').format({ b: 1, e: "", f: 1, g: 1, "first-name": "" });
definePrompt("{if vip}{u.name}{else}x{end} {switch t}{case a}{end}").format({ vip: true, u: { name: "" }, t: "a" });
definePrompt("{if vip}x{end}").format({ flags: { vip: true } });
definePrompt("{start} {end}").format({ start: 1, end: 2 });
definePrompt("{0} {名前}").format(["a"], { 名前: 1 });
definePrompt("none").format();
definePrompt(String(1)).format({ anything: 1 });
const long = definePrompt("${prose}");
long.format({ name: "" });
definePrompt("${"{a} ".repeat(1250)}").format({ a: 1 });
definePrompt("{${"x".repeat(5000)}}").format({});
definePrompt("${"{".repeat(5000)}").format({});
const checked = Prompt.fromString("x").withSchema(z.object({ n: z.number().default(1), s: z.string() }));
const n: number = checked.build({ s: "" }).values.n;
Prompt.fromString("x").withSchema(z.string().transform((s) => ({ s }))).format("bare");
${wrong(
  "hello.format({})",
  'hello.format({ nmae: "" })',
  'hello.partial({ nmae: "" })',
  "long.format({})",
  'definePrompt("{f:.2f}").format({ f: "1" })',
  'definePrompt("{if vip}x{end}").format({ vip: "yes" })',
  'definePrompt("{{a}} {b}").format({ a: 1, b: 1 })',
  'definePrompt("{start} {end}").format({ start: 1 })',
  "checked.format({ s: 1 })",
)}`;

const CLIENTS = `import { openai } from "@ai-sdk/openai";
import Anthropic from "@anthropic-ai/sdk";
import { trace } from "@opentelemetry/api";
import { generateText, streamText } from "ai";
import OpenAI from "openai";
import { definePrompt, loadComposer } from "plainprompts";
import { conversation, toAiSdk, toAnthropic, toOpenAI } from "plainprompts/chat";
import { createTracker } from "plainprompts/runs";
import { z } from "zod";
const prompt = definePrompt("{q}");
const values = { q: "" };
(await new OpenAI().chat.completions.create(toOpenAI(prompt, values))).choices[0]?.message;
for await (const chunk of await new OpenAI().chat.completions.create(toOpenAI(prompt, values, { stream: true, stop: ["x"], tools: [prompt] }))) chunk.choices;
(await new Anthropic().messages.create(toAnthropic(prompt, values, { tool_choice: { type: "auto" } }))).content;
for await (const event of await new Anthropic().messages.create(toAnthropic(prompt, values, { stream: true }))) event.type;
await generateText(toAiSdk(prompt, values));
await generateText(toAiSdk(prompt, values, { model: openai("gpt-5"), tools: [prompt], toolChoice: "required", maxRetries: 0 }));
streamText(toAiSdk(prompt, values, { resolveModel: (name) => openai(name) })).textStream;
await (await loadComposer("doc.md", { resolveModel: (name) => openai(name) })).compose((request) => generateText(request));
await new OpenAI().chat.completions.create({ model: "", messages: prompt.messages(values) });
const tracker = createTracker({ tracer: trace.getTracer("app"), resolveModel: (name) => openai(name) });
const typed = await tracker.complete("gpt-5", prompt, { values, output: z.object({ n: z.number() }), temperature: 0 });
const n: number = typed.content.n;
const text: string = (await tracker.complete(openai("gpt-5"), typed)).content;
await generateText({ model: tracker.wrap(openai("gpt-5"), { prompt }), prompt: "" });
${wrong("toOpenAI(prompt, { p: 1 })", 'conversation<{ keep: boolean }>().user("", { data: { keep: 1 } })', 'tracker.complete("m", prompt, { values: {} })')}`;

const COMMON_JS = `import lib = require("plainprompts");
import liquid = require("plainprompts/liquid");
const text: string = lib.Prompt.fromString("x", { syntax: liquid.liquid({ filters: { shout: (value: string) => value } }) }).format();
`;

test("right calls compile against the packed package, and wrong ones do not", () => {
  const client =
    '/// <reference types="plainprompts/client" />\nimport prompt from "./a.txt?prompt";\nprompt.format({ a: 1 });\n';
  expect(
    typeErrors(
      consumer({
        "literals.ts": LITERALS,
        "clients.ts": CLIENTS,
        "common.cts": COMMON_JS,
        "client.ts": client,
      }),
    ),
  ).toBe("");
});
