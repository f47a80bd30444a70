import * as installed from "@huggingface/jinja";
import { lintPrompts, loadPromptSync, Prompt, savePrompt } from "plainprompts";
import { toOpenAI } from "plainprompts/chat";
import { jinja } from "plainprompts/jinja";
import { describe, expect, test } from "vitest";
import { checkParser } from "../../src/formats/jinja/parse/check-parser.js";
import { failure } from "../support/failure.js";
import { fixture, folder } from "../support/files.js";
import { collectWarnings } from "../support/warnings.js";

const parse = (text, options, partials) => Prompt.fromString(text, { syntax: jinja(options), partials });
const { values, cases } = fixture("jinja.json");

test.each(cases)("as in Python: $source", ({ source, options, text }) => {
  const format = () => parse(source, options).format(values, { trim: false });
  if (text === null) expect(failure(format).line).toBe(1);
  else expect(format()).toBe(text);
});

describe("absent names", () => {
  test("may be tested and looped over", () => {
    const prompt = parse(
      "a{% if x %}{{ y }}{% endif %}{% for i in xs %}{{ i }}{% endfor %}{{ z | default('') }}",
    );
    expect([prompt.format(), [...prompt.placeholders]]).toEqual(["a", ["x", "y", "xs", "z"]]);
  });

  test("that always print are reported at once", () => {
    expect(failure(() => parse("\n{{ b | upper }} {{ a.name }}").format())).toMatchObject({
      reason: 'Missing format variables: ["a", "b"]',
      line: 2,
    });
  });

  test.each([
    ["{{ y }}", "y"],
    ["{{ '' ~ y }}", "y"],
    ["{{ y | trim }}", "y"],
    ["{{ y | join }}", "y"],
    ["{{ y | mine }}", "y"],
    ["{{ rows[0].nmae }}", "rows[0].nmae"],
    ["{{ rows | map(attribute='nmae') | join }}", "rows[].nmae"],
    ["{{ rows | join(attribute='nmae') }}", "rows[].nmae"],
    ["{{ rows[5:] | first }}", "rows[…]"],
    ["{% set copy = y %}{{ copy }}", "y"],
  ])("cannot be printed by %s, unless missing is empty", (tag, name) => {
    const source = `{% if true %}\n[${tag}]{% endif %}`;
    const given = { rows: [{ name: "a" }] };
    const filters = { mine: (text) => text ?? "" };
    expect(failure(() => parse(source, { filters }).format(given))).toMatchObject({
      code: "MISSING_VARIABLE",
      reason: expect.stringContaining(name),
      line: 2,
    });
    expect(parse(source, { filters, missing: "empty" }).format(given)).toBe("[]");
  });

  test("stay as they are written with skipValidation", () => {
    const text = parse("{{ a }} {{ b | upper }} {% if c %}x{% endif %}").format(
      { a: 1 },
      { skipValidation: true },
    );
    expect(text).toBe("1 {{ b | upper }} {% if c %}x{% endif %}");
  });
});

test.each([
  ["{% extends 'base.j2' %}", "{% extends %} is not supported"],
  ["{% import 'a.j2' as a %}", "{% import %} is not supported"],
  ["{% include name %}", "computed name is not supported"],
  ["{% for x in xs recursive %}{% endfor %}", "recursive loop is not supported"],
  ["{{ a | wordwrap }}", '"wordwrap" is not supported'],
  ["{{ a | uper }}", 'unknown filter "uper"'],
  ["{{ a is defind }}", 'unknown test "defind"'],
  ["{{ f(*xs) }}", "unpacking"],
  ["{% if a %}{% else if b %}{% endif %}", 'unexpected "if" after else'],
  ["{% for x in xs %}{% endif %}", "unexpected {% endif %}"],
  ["{% elseif a %}", 'unknown tag "elseif"'],
  ["{{ a }", 'unexpected "}"'],
  ["{# note", "never closed"],
  ["{{#if a}}", 'unexpected "#"'],
])("%s is an error that says what is wrong", (tag, reason) => {
  expect(failure(() => parse(`---\ntitle: T\n---\nHi\n${tag}`).format())).toMatchObject({
    code: "TEMPLATE_SYNTAX",
    reason: expect.stringContaining(reason),
    line: 5,
  });
});

test("a filter gets plain values, and its named arguments as one object", () => {
  const filters = { show: (...args) => JSON.stringify(args) };
  expect(parse("{{ 4 / 2 | show if false else {'a': [2.0]} | show(1, b=none) }}", { filters }).format()).toBe(
    '[{"a":[2]},1,{"b":null}]',
  );
});

test("a misspelt option is refused", () => {
  expect(failure(() => jinja({ trim_blocks: true })).fix).toContain("trimBlocks");
  expect(failure(() => jinja({ missing: "blank" })).code).toBe("INVALID_OPTION");
});

test("a template reads getters, reads nothing else that is inherited, and changes no value", () => {
  class Row {
    get name() {
      return "Ada";
    }
  }
  expect(parse("{{ row.name }} {{ row }}").format({ row: new Row() })).toBe("Ada {'name': 'Ada'}");
  for (const tag of ["{{ constructor }}", "{{ a.constructor }}", "{{ a.__proto__ }}", "{{ 'x'.length }}"])
    expect(failure(() => parse(tag).format({ a: {} })).code).toBe("MISSING_VARIABLE");
  const xs = [];
  expect([failure(() => parse("{{ xs.append(1) }}").format({ xs })).code, xs]).toEqual(["INVALID_VALUE", []]);
});

test.each([
  "{{ 'ab' * 100000000 }}",
  "{{ range(100000000) | length }}",
  "{% macro m() %}{{ m() }}{% endmacro %}{{ m() }}",
  "{% set n = namespace(s='ab') %}{% for i in range(40) %}{% set n.s = n.s ~ n.s %}{% endfor %}",
  "{% for i in range(100000) %}{{ 'a' * 1000 }}{% endfor %}",
  `${"{% if a %}".repeat(200)}${"{% endif %}".repeat(200)}`,
  `{{ ${"(".repeat(200)}1${")".repeat(200)} }}`,
  "{{a}}".repeat(20_001),
  "{# note #}".repeat(300_000),
  "{{ ('a' * 40000000) | list }}",
])("runaway template %# meets a limit", (source) => {
  expect(failure(() => parse(source).format()).code).toBe("LIMIT_EXCEEDED");
});

describe("files", () => {
  const at = folder({
    "main.j2":
      "{% for x in xs %}{% include 'parts/row.j2' %}{% endfor %}{% include 'no.j2' ignore missing %}",
    "parts/row.j2": "  - {{ x }}{% include 'parts/end.j2' %}\n",
    "parts/end.j2": "{{ end }}\n\n",
    "rule.jinja2": "---\nRead {{ a }}.\n---\n",
    "named.txt": '---\nsyntax = "jinja"\n---\n{{ a | upper }}',
    "lost.jinja": "Hi\n{% include 'gone.j2' %}",
  });

  test("a part keeps its indent, sees the loop, and is also found from the prompt's folder", () => {
    const prompt = loadPromptSync(at("main.j2"));
    expect([...prompt.placeholders]).toEqual(["xs", "end"]);
    expect(prompt.format({ xs: [1, 2], end: "." }, { trim: false })).toBe("  - 1.\n  - 2.\n");
    expect(failure(() => loadPromptSync(at("lost.jinja")))).toMatchObject({ code: "FILE_MISSING", line: 2 });
  });

  test("a rule on the first line is text, and a header may name the syntax", async () => {
    expect(loadPromptSync(at("rule.jinja2")).format({ a: "it" })).toBe("---\nRead it.\n---");
    expect(loadPromptSync(at("named.txt")).format({ a: "it" })).toBe("IT");
    expect(await lintPrompts([at("main.j2"), at("rule.jinja2"), at("named.txt")])).toEqual([]);
  });

  test("a saved prompt reads back the same", async () => {
    await savePrompt(at("copy.txt"), loadPromptSync(at("rule.jinja2")));
    expect(loadPromptSync(at("copy.txt")).format({ a: "it" })).toBe("---\nRead it.\n---");
  });
});

describe("messages", () => {
  test("role tags, history and media work", () => {
    const prompt = parse(
      '<system>S</system>\n<messages name="past"/>\n{% for p in ps %}<user>{{ p.q }}<media name="p.photo"/></user>{% endfor %}',
    );
    const url = "https://example.com/a.png";
    expect(
      prompt.messages(
        { past: [{ role: "user", content: "U" }], ps: [{ q: "Q", photo: url }] },
        { parts: true },
      ),
    ).toEqual([
      { role: "system", content: [{ type: "text", text: "S" }] },
      { role: "user", content: [{ type: "text", text: "U" }] },
      {
        role: "user",
        content: [
          { type: "text", text: "Q" },
          { type: "media", mediaType: "image/png", url },
        ],
      },
    ]);
  });

  test("role lines count with roleLines, and draw a warning without it", () => {
    const source = "# system:\nS\n# user:\nU";
    const warnings = collectWarnings();
    expect(
      parse(source, { roleLines: true })
        .messages()
        .map(({ role }) => role),
    ).toEqual(["system", "user"]);
    expect(warnings).toEqual([]);
    expect(parse(source).messages()).toEqual([{ role: "user", content: source }]);
    expect(warnings).toMatchObject([{ rule: "message-structure" }]);
  });

  test("a filter that mangles a role line is an error", () => {
    const prompt = parse("{% set b %}\nuser:\nU{% endset %}{{ b | tojson }}", { roleLines: true });
    expect(failure(() => prompt.messages()).reason).toContain("marks a message");
  });

  test("a value in a tool is escaped once, also through a macro", () => {
    const tool = parse(
      '{% macro m() %}{{ a }}{% endmacro %}{"name": "t", "description": "{{ m() }} {{ a }}"}',
    );
    const request = toOpenAI(parse("Hi"), { a: '"' }, { model: "m", tools: [tool] });
    expect(request.tools[0].function.description).toBe('" "');
  });
});

test("loop has a length, and a block may be set on a namespace", () => {
  const source =
    "{% set ns = namespace() %}{% for x in [1, 2] %}{% set ns.t | upper %}n{{ loop | length }}{% endset %}{% endfor %}{{ ns.t }}";
  expect(parse(source).format()).toBe("N2");
});

test.each([
  ["{% set c = cycler('a', 'b') %}{{ c.next() }}", "cycler() is not supported"],
  ["{% macro m() %}a{% endmacro %}{{ m }}", "a macro is printed and not called"],
])("%s says what is wrong", (source, reason) => {
  expect(failure(() => parse(source).format()).reason).toContain(reason);
});

test("a version of the parser that gives another tree is refused", () => {
  const other = { parse: () => ({ body: [{ type: "Other" }] }), tokenize: () => [] };
  expect(() => checkParser(other, "a.j2")).toThrow(/not supported[\s\S]*npm install @huggingface\/jinja/);
  expect(checkParser(installed, "a.j2")).toBe(installed);
});
