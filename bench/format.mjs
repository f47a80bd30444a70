import { PromptTemplate } from "@langchain/core/prompts";
import { Dotprompt } from "dotprompt";
import Handlebars from "handlebars";
import { Liquid } from "liquidjs";
import Mustache from "mustache";
import { Prompt } from "../dist/index.mjs";
import { interleave, PROSE, printMedians, printTarget, requireSame } from "./measure.mjs";

const NAMES = ["name", "company", "product", "topic", "tone", "language", "region", "plan"];
const TEXT = PROSE.repeat(3).slice(0, 244);
const calls = Array.from({ length: 256 }, (_, n) => ({
  name: `name ${n}`,
  company: `company ${n}`,
  product: `product ${n}`,
  topic: `topic ${n}`,
  tone: `tone ${n}`,
  language: `language ${n}`,
  region: `region ${n}`,
  plan: `plan ${n}`,
  f0: (n & 1) > 0,
  f1: (n & 2) > 0,
  f2: (n & 4) > 0,
  f3: (n & 8) > 0,
}));

/** 2 KB with eight values. With `block`, every other value and its text is in a condition. */
function template(tag, block = (text) => text) {
  return `${NAMES.map((name, index) => (index % 2 ? block(TEXT + tag(name), `f${index >> 1}`) : TEXT + tag(name))).join("")}.`;
}

function ours(text) {
  const prompt = Prompt.fromString(text);
  return (values) => prompt.format(values);
}

function liquid(text) {
  const engine = new Liquid();
  const parsed = engine.parse(text);
  return (values) => engine.renderSync(parsed, values);
}

const handlebars = (text) => Handlebars.compile(text, { noEscape: true });
const single = (name) => `{${name}}`;
const double = (name) => `{{${name}}}`;
let sink = 0;

/** Microseconds per call. Reading a character makes the engine join the pieces of the string. */
async function sample(format) {
  const waits = format(calls[0]) instanceof Promise;
  const start = performance.now();
  let count = 0;
  do {
    for (const values of calls) sink += (waits ? await format(values) : format(values)).charCodeAt(700);
    count += calls.length;
  } while (performance.now() - start < 25);
  return ((performance.now() - start) * 1000) / count;
}

async function compare(title, contenders) {
  await requireSame(contenders, async (format) =>
    (await Promise.all(calls.map((values) => format(values)))).join(),
  );
  const medians = await interleave(contenders, 31, sample);
  const { plainprompts, "template literal": literal, ...peers } = medians;
  printMedians(title, "µs", medians);
  printTarget(
    "times faster than the fastest peer",
    Math.min(...Object.values(peers)) / plainprompts,
    "at least",
    2,
  );
  if (literal) printTarget("times the literal's time", plainprompts / literal, "at most", 2);
}

const dotprompt = await new Dotprompt().compile(template(double));
const langchain = PromptTemplate.fromTemplate(template(single));
const mustache = template((name) => `{{&${name}}}`);
await compare("format: 2 KB, 8 values", {
  plainprompts: ours(template(single)),
  "template literal": (v) =>
    `${TEXT}${v.name}${TEXT}${v.company}${TEXT}${v.product}${TEXT}${v.topic}${TEXT}${v.tone}${TEXT}${v.language}${TEXT}${v.region}${TEXT}${v.plan}.`,
  Handlebars: handlebars(template(double)),
  Mustache: (values) => Mustache.render(mustache, values),
  LiquidJS: liquid(template(double)),
  Dotprompt: async (input) => (await dotprompt({ input })).messages[0].content[0].text,
  LangChain: (values) => langchain.format(values),
});
await compare("format: the same with four conditions", {
  plainprompts: ours(template(single, (text, flag) => `{if ${flag}}${text}{end}`)),
  Handlebars: handlebars(template(double, (text, flag) => `{{#if ${flag}}}${text}{{/if}}`)),
  LiquidJS: liquid(template(double, (text, flag) => `{% if ${flag} %}${text}{% endif %}`)),
});
if (Number.isNaN(sink)) throw new Error("A result was too short to read");
