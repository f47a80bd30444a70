import { Prompt } from "plainprompts";
import {
  asSchema,
  buildZodSchema,
  inputSchema,
  outputSchema,
  schemaFieldsToZodSource,
} from "plainprompts/schema";
import { expect, test } from "vitest";
import { z } from "zod";
import { failure } from "../support/failure.js";

test("inputSchema follows declarations and placeholders", () => {
  const schema = inputSchema(
    Prompt.fromString(
      "---\nvariables: {tone: {type: enum, values: [a, b], default: a, description: D}, n: {type: integer, required: false}}\n---\n{tone} {n} {u.name} {p:.2f} {if f}x{end}",
    ),
  );
  const good = { u: { name: "Kim" }, p: 1, f: true };
  expect(schema.parse(good)).toEqual({ ...good, tone: "a" });
  for (const bad of [{ tone: "c" }, { n: 1.5 }, { u: {} }, { u: { name: null } }, { p: "1" }, { f: "yes" }])
    expect(schema.safeParse({ ...good, ...bad }).success).toBe(false);
  expect(z.toJSONSchema(schema).properties.tone).toMatchObject({ description: "D", enum: ["a", "b"] });
});

test("outputSchema checks an answer against the header", () => {
  const schema = outputSchema(
    Prompt.fromString("---\noutput: {type: object, properties: {n: {type: integer}}, required: [n]}\n---\nx"),
  );
  expect([{ n: 1 }, { n: "1" }].map((answer) => schema.safeParse(answer).success)).toEqual([true, false]);
  for (const text of ["x", "---\noutput: {type: thing}\n---\nx"])
    expect(failure(() => outputSchema(Prompt.fromString(text))).code).toBe("INVALID_METADATA");
});

test("prompts nest as fields of another prompt's schema", () => {
  const shout = Prompt.fromString("{word}!").withSchema(z.string().transform((word) => ({ word })));
  const letter = Prompt.fromString("{hi} {bye}").withSchema(
    z.object({ hi: asSchema(Prompt.fromString("Hi {name}{if f}.{end}")), bye: asSchema(shout) }),
  );
  expect(letter.format({ hi: { name: "{bye}", flags: { f: true } }, bye: "Bye" })).toBe("Hi {bye}. Bye!");
  expect(failure(() => letter.format({ hi: { f: true }, bye: 1 })).issues.map(({ path }) => path)).toEqual([
    ["hi", "name"],
    ["bye"],
  ]);
});

const rule = (type, value, message) => ({ type, value, message });
const both = (fields) => [
  buildZodSchema(fields),
  new Function("z", `return ${schemaFieldsToZodSource(fields)}`)(z),
];
const shapes = {
  discriminator: "kind",
  cases: { a: { value: "circle", fields: [{ name: "r", type: "number" }] }, b: { value: "dot", fields: [] } },
};
const inner = [{ name: "a", type: "number" }];

test.each([
  ["string", [rule("optional"), rule("min", "2"), rule("max", "3")], {}, [undefined, "ab"], ["a", "abcd"]],
  [
    "string",
    [rule("length", "1"), rule("regex", "^[/\\d]$"), rule("nullable")],
    {},
    ["/", null],
    ["a", "12"],
  ],
  ["string", [rule("email")], {}, ["a@example.com"], ["a"]],
  ["string", [rule("url")], {}, ["https://example.com"], ["a"]],
  ["string", [rule("uuid")], {}, ["123e4567-e89b-42d3-a456-426614174000"], ["a"]],
  [
    "string",
    [rule("datetime")],
    { stringOptions: { datetime: { offset: true, precision: 0 } } },
    ["2025-01-01T00:00:00+01:00"],
    ["2025-01-01T00:00:00.1Z"],
  ],
  ["string", [rule("ip"), rule("min", "4")], {}, ["127.0.0.1", "::11"], ["::1", "text"]],
  ["string", [rule("ip")], { stringOptions: { ip: { version: "v6" } } }, ["::1"], ["127.0.0.1"]],
  ["number", [rule("int"), rule("positive")], { coerce: true }, ["1"], [0, 1.5]],
  ["number", [rule("negative"), rule("default", "-1")], {}, [undefined, -2], [1]],
  ["boolean", [rule("default", "false")], {}, [undefined, true], ["true"]],
  ["date", [rule("min", "2025-01-01")], { coerce: true }, ["2025-06-01"], ["2024-06-01"]],
  ["null", [], {}, [null], [0]],
  ["any", [], {}, [0, "a"], []],
  ["enum", [], { enumValues: ["a", "b"] }, ["a"], ["c"]],
  ["array", [rule("min", "1")], { elementType: "string" }, [["a"]], [[], [1]]],
  ["array", [], { isTuple: true, tupleTypes: ["string", "number"] }, [["a", 1]], [["a"]]],
  ["object", [], { fields: inner, isStrict: true }, [{ a: 1 }], [{ a: 1, b: 2 }]],
  ["object", [], { fields: inner, isPassthrough: true }, [{ a: 1, b: 2 }], [{}]],
  [
    "record",
    [],
    { keyType: "string", valueType: { type: "number", validations: [rule("int")] } },
    [{ a: 1 }],
    [{ a: 1.5 }],
  ],
  ["union", [], { unionTypes: ["string", "null"] }, ["a", null], [1]],
  [
    "union",
    [],
    { discriminatedUnion: shapes },
    [{ kind: "circle", r: 1 }, { kind: "dot" }],
    [{ kind: "circle" }],
  ],
])("a %s with %j and %j is the same built and run from source", (type, validations, params, good, bad) => {
  const [built, ran] = both([{ id: "1", name: "x", type, validations, params }]);
  for (const x of [...good, ...bad]) {
    const [left, right] = [built, ran].map((schema) => schema.safeParse({ x }));
    expect([left.success, left.data, left.error?.issues]).toEqual([
      good.includes(x),
      right.data,
      right.error?.issues,
    ]);
  }
});

test("names, messages and patterns stay text in the source", () => {
  const text = '"`${globalThis.ran = 1}*/\\\n</script>';
  const fields = [
    {
      name: text,
      type: "string",
      validations: [rule("regex", "a/;globalThis.ran=1;/", text)],
      params: { description: text },
    },
    { name: "__proto__", type: "any", validations: [rule("optional")] },
  ];
  for (const schema of both(fields)) {
    expect(Object.keys(schema.shape)).toEqual([text, "__proto__"]);
    expect([
      schema.safeParse({ [text]: "b" }).error.issues[0].message,
      schema.shape[text].description,
    ]).toEqual([text, text]);
  }
  expect(globalThis.ran).toBeUndefined();
});

test.each([
  [{ type: "constructor" }, "unknown type"],
  [{ type: "string", validations: [rule("shiny")] }, "unknown rule"],
  [{ type: "number", validations: [rule("email")] }, "not for this type"],
  [{ type: "number", validations: [rule("min", "1); evil(")] }, "not a number"],
  [{ type: "string", validations: [rule("regex", "(")] }, "Invalid regular expression"],
  [{ type: "enum" }, "no enumValues"],
])("%j is an error in both", (field, reason) => {
  for (const make of [buildZodSchema, schemaFieldsToZodSource])
    expect(failure(() => make([{ name: "x", ...field }])).reason).toContain(reason);
});
