import { AIMessage, HumanMessage, trimMessages } from "@langchain/core/messages";
import tsx from "@vscode/prompt-tsx";
import { countTokens } from "gpt-tokenizer/encoding/o200k_base";
import { Prompt } from "../dist/index.mjs";
import { fit } from "../dist/tokens.mjs";
import { interleave, PROSE, printMedians, printTarget, timed } from "./measure.mjs";

const BUDGET = 20_000;
const PER_MESSAGE = 4;
const prompt = Prompt.fromString('---\nmodel: gpt-4o\n---\n<messages name="history"/>');
/** Messages of about 100 tokens. */
const chatOf = (length) =>
  Array.from({ length }, (_, n) => ({
    role: n % 2 ? "assistant" : "user",
    content: `Message ${n}. ${PROSE.repeat(4)}`,
  }));
const history = chatOf(1000);
const longer = chatOf(10_000);
const inLangChain = history.map(
  ({ role, content }) => new (role === "user" ? HumanMessage : AIMessage)(content),
);

function memoised() {
  const known = new Map();
  return (text) => {
    if (!known.has(text)) known.set(text, countTokens(text));
    return known.get(text);
  };
}

class Chat extends tsx.PromptElement {
  render() {
    const { vscpp, vscppf } = globalThis;
    const messages = history.map(({ role, content }, priority) =>
      vscpp(role === "user" ? tsx.UserMessage : tsx.AssistantMessage, { priority }, content),
    );
    return vscpp(vscppf, null, ...messages);
  }
}

// Each gives the number of messages that it kept.
const contenders = {
  "A bare backward scan"() {
    let kept = 0;
    for (let room = BUDGET; room >= 0; kept++)
      room -= PER_MESSAGE + countTokens(history.at(-1 - kept).content);
    return kept - 1;
  },
  plainprompts: () =>
    fit(prompt, { history }, { budget: BUDGET, drop: [{ list: "history" }] }).values.history.length,
  "plainprompts, 10,000 messages": () =>
    fit(prompt, { history: longer }, { budget: BUDGET, drop: [{ list: "history" }] }).values.history.length,
  async "LangChain's trimMessages"() {
    const count = memoised();
    const tokenCounter = (messages) =>
      messages.reduce((sum, { content }) => sum + PER_MESSAGE + count(content), 0);
    return (
      await trimMessages(inLangChain, { maxTokens: BUDGET, strategy: "last", startOn: "human", tokenCounter })
    ).length;
  },
  async "@vscode/prompt-tsx"() {
    const count = memoised();
    const tokenizer = {
      mode: tsx.OutputMode.OpenAI,
      tokenLength: ({ text }) => count(text),
      countMessageTokens: ({ content }) => PER_MESSAGE + count(content),
    };
    return (await tsx.renderPrompt(Chat, {}, { modelMaxPromptTokens: BUDGET }, tokenizer)).messages.length;
  },
};

const most = contenders["A bare backward scan"]();
for (const [name, run] of Object.entries(contenders)) {
  const kept = await run();
  // Cutting in steps keeps fewer.
  if (kept > most + 1 || kept < most * 0.65)
    throw new Error(`${name} keeps ${kept} messages, and ${most} fit`);
}
const times = await interleave(contenders, 21, timed);
printMedians("Fitting 1,000 messages of 100 tokens into 20,000", "ms", times);
printTarget("times the bare scan", times.plainprompts / times["A bare backward scan"], "at most", 2);
printTarget(
  "ten times the history",
  times["plainprompts, 10,000 messages"] / times.plainprompts,
  "at most",
  10,
);
