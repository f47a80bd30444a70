import { expect, test } from "vitest";
import { installed } from "../support/consumer.js";
import { PNG } from "../support/media.js";
import { startPreview } from "../support/preview-server.js";
import { eventually } from "../support/processes.js";
import { open } from "./chromium.js";

const CHAT = `---
title: Support
model: openai/gpt-4o
---
<system>You help {company}.</system>
<user><media name="photos"/>{question}</user>`;
const FILES = {
  "prompts/chat.txt": CHAT,
  "prompts/chat.samples.yaml": `late parcel: { company: Acme, photos: [], question: Where is it }
with photos: { company: Bolt, question: Look, photos: [{ file: k.png }, "https://example.com/a.png"] }`,
  "prompts/k.png": PNG,
  "prompts/greeting.txt": "Greet {name}.",
};
// As users get it: with no Preact, no tokenizer and no other optional package.
const at = installed(FILES);

async function openPreview(options) {
  at.write(FILES);
  const url = await startPreview(at, [], at("node_modules/plainprompts/dist/cli.mjs"));
  const { page, problems } = await open(url, {
    permissions: ["clipboard-read", "clipboard-write"],
    ...options,
  });
  const messages = () => page.locator(".message pre").allTextContents();
  await eventually(messages).toEqual(["You help Acme.", "Where is it"]);
  return { url, page, problems, messages };
}

test("a sample is picked and a value edited, and both can be copied", async () => {
  const { page, problems, messages } = await openPreview();
  await page.getByLabel("Sample").selectOption("with photos");
  await eventually(messages).toEqual(["You help Bolt.", "Look"]);
  await page.getByLabel("question").fill("Is it cracked?");
  await eventually(() => page.locator(".message mark").allTextContents()).toEqual(["Bolt", "Is it cracked?"]);

  const copied = async (name) => {
    await page.getByRole("button", { name }).click();
    return page.evaluate("navigator.clipboard.readText()");
  };
  expect(await copied("Copy as a sample")).toMatch(
    /^new sample:.*- file: k\.png.*question: Is it cracked\?/s,
  );
  await page.getByRole("button", { name: "Request" }).click();
  await page.getByLabel("Client").selectOption("Anthropic");
  await eventually(() => page.locator(".json").textContent()).toContain('"system": "You help Bolt."');
  expect(JSON.parse(await copied("Copy the request")).messages[0].content[0].source.data).toBe(
    PNG.toString("base64"),
  );
  expect(problems).toEqual([]);
});

test("the page follows a save, shows a broken file, recovers, and keeps what was typed", async () => {
  const { page, messages } = await openPreview();
  await page.getByLabel("question").fill("Typed");
  at.write({ "prompts/chat.txt": CHAT.replace("You help", "You serve") });
  await eventually(messages).toEqual(["You serve Acme.", "Typed"]);

  at.write({ "prompts/chat.txt": CHAT.replace("You help", "{if vip}") });
  await eventually(() => page.getByLabel("Problems").textContent()).toMatch(/chat\.txt:5:9.*\{end\}/);
  await page.getByRole("img", { name: "1 error" }).waitFor();
  expect(await messages()).toEqual([]);
  expect(await page.getByLabel("question").inputValue()).toBe("Typed");

  at.write({ "prompts/chat.txt": CHAT });
  await eventually(messages).toEqual(["You help Acme.", "Typed"]);
  await eventually(() => page.locator(".mark, .problems li").count()).toBe(0);
});

test("markup in a value, a title or a file's name stays text, and no remote image is fetched", async () => {
  const { url, page, problems, messages } = await openPreview();
  const requested = [];
  page.on("request", (request) => requested.push(request.url()));
  const markup = "<script>globalThis.ran = 1</script><img src=x onerror=ran=1>";
  at.write({ "prompts/chat.txt": CHAT.replace("Support", `"${markup}"`), "prompts/z<b>#%.txt": "Odd" });
  await page.getByLabel("Sample").selectOption("with photos");
  await page.getByLabel("question").fill(markup);
  await eventually(messages).toEqual(["You help Bolt.", markup]);
  await eventually(() => page.locator("h1").textContent()).toBe(markup);
  expect(await page.locator("img").evaluateAll((all) => all.map(({ src }) => src.slice(0, 14)))).toEqual([
    "data:image/png",
  ]);

  await page.getByRole("link", { name: "z<b>#%" }).click();
  await eventually(messages).toEqual(["Odd"]);
  expect(requested.filter((each) => !each.startsWith(url) && !each.startsWith("data:"))).toEqual([]);
  expect(problems).toEqual([]);
  await page.addScriptTag({ content: "globalThis.ran = true" }).catch(() => {});
  expect(await page.evaluate("globalThis.ran"), "the policy is in force").toBeUndefined();
});

test("it works by keyboard in a narrow pane, and nothing overflows", async () => {
  const { page, messages } = await openPreview({
    viewport: { width: 360, height: 700 },
    colorScheme: "dark",
  });
  await page.keyboard.press("/");
  await page.keyboard.type("greet");
  await eventually(() => page.getByRole("link").count()).toBe(1);
  await page.keyboard.press("ArrowDown");
  await page.keyboard.press("Enter");
  await eventually(messages).toEqual(["Greet ‹name›."]);
  for (
    let presses = 0;
    presses < 10 && !(await page.evaluate('document.activeElement.matches("textarea")'));
    presses++
  )
    await page.keyboard.press("Tab");
  await page.keyboard.type("Ada");
  await eventually(messages).toEqual(["Greet Ada."]);
  expect(await page.evaluate("document.documentElement.scrollWidth")).toBe(360);
});
