import { Prompt } from "plainprompts";
import { toAnthropic, toOpenAI } from "plainprompts/chat";
import { expect, test } from "vitest";

test("a tool prompt keeps what it bound, and takes the rest from the main prompt", () => {
  const tool = Prompt.fromString(
    '{"name": "{name}", "description": "For {team}", "parameters": {"type": "object"}}',
  ).partial({ name: "search" });
  const main = Prompt.fromString("Hi {name} of {team}").partial({ team: "sales" });
  expect(toOpenAI(main, { name: "Ada" }, { model: "m", tools: [tool] }).tools).toMatchObject([
    { function: { name: "search", description: "For sales" } },
  ]);
});

test("an edit of the output schema reaches the next request", () => {
  const prompt = Prompt.fromString("---\noutput: {type: object, properties: {a: {type: string}}}\n---\nHi");
  const keys = () =>
    Object.keys(
      toAnthropic(prompt, {}, { model: "m", max_tokens: 9 }).output_config.format.schema.properties,
    );
  expect(keys()).toEqual(["a"]);
  prompt.meta.extras.output.properties.b = { type: "string" };
  expect(keys()).toEqual(["a", "b"]);
});
