import { lintPrompts, loadPrompt } from "plainprompts";
import { expect, test } from "vitest";

const folder = new URL("prompts/", import.meta.url);

test("the greeting names the customer", async () => {
  const greeting = await loadPrompt(new URL("greeting.txt", folder));
  expect(greeting.placeholders).toEqual(new Set(["name"]));
  expect(greeting.format({ name: "Ada" })).toBe("Greet Ada warmly, in one sentence.");
});

test("every prompt is sound", async () => {
  expect(await lintPrompts(folder, { meta: "strict" })).toEqual([]);
});
