import { createAmazonBedrock } from "@ai-sdk/amazon-bedrock";
import { createAnthropic } from "@ai-sdk/anthropic";
import { createAzure } from "@ai-sdk/azure";
import { createGoogleGenerativeAI } from "@ai-sdk/google";
import { createOpenAI } from "@ai-sdk/openai";
import Anthropic from "@anthropic-ai/sdk";
import { GoogleGenAI } from "@google/genai";
import { generateText } from "ai";
import OpenAI from "openai";
import { expect } from "vitest";
import { parse } from "./parse.js";

// The real clients, with a `fetch` that keeps what they would send and opens no connection.

globalThis.AI_SDK_LOG_WARNINGS = false;
let lastBody: unknown;

async function fetch(_url, { body }) {
  lastBody = JSON.parse(body);
  return Response.json({ error: { message: "Only the request is looked at" } }, { status: 400 });
}

/** The body that a call sends. If the client refuses the request itself, that error is thrown. */
async function bodyOf(call) {
  lastBody = undefined;
  await call().catch((error) => {
    if (lastBody === undefined) throw error;
  });
  return lastBody;
}

const connection = { apiKey: "test", baseURL: "http://127.0.0.1", fetch };
const openai = new OpenAI(connection);
const anthropic = new Anthropic(connection);
const gemini = new GoogleGenAI({ apiKey: "test", httpOptions: { baseUrl: connection.baseURL, fetch } });

export const send = {
  openai: (request) => bodyOf(() => openai.chat.completions.create(request)),
  responses: (request) => bodyOf(() => openai.responses.create(request)),
  anthropic: (request) => bodyOf(() => anthropic.messages.create(request)),
  gemini: (request) => bodyOf(() => gemini.models.generateContent(request)),
  aiSdk: (request) => bodyOf(() => generateText(request)),
};

export const models = {
  openai: createOpenAI(connection).chat("gpt-5.6"),
  responses: createOpenAI(connection).responses("gpt-5.6"),
  azure: createAzure(connection).responses("gpt-5.6"),
  azureChat: createAzure(connection).chat("gpt-5.6"),
  anthropic: createAnthropic(connection)("claude-opus-4-8"),
  google: createGoogleGenerativeAI(connection)("gemini-3-flash"),
  bedrock: createAmazonBedrock({ ...connection, region: "us-east-1" })("anthropic.claude-haiku-4-5"),
};

/** A prompt with a model and these other fields in its header. */
export const chat = (body, fields = {}, path = "a.txt") =>
  parse(`---\n${JSON.stringify({ model: "m", ...fields }, null, 1)}\n---\n${body}`, path);

export const user = (content) => ({ role: "user", content });
export const assistant = (content) => ({ role: "assistant", content });
export const system = (content) => ({ role: "system", content });
export const text = (text) => ({ type: "text", text });
export const closed = (properties) => ({
  type: "object",
  properties,
  required: Object.keys(properties),
  additionalProperties: false,
});

/** Matches a warning by its rule and by some words of its message or its fix. */
export const warning = (rule, words, field = "message") => ({
  rule,
  [field]: expect.stringContaining(words),
});
