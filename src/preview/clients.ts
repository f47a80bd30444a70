import type { AnyPrompt } from "../prompt/typed-prompt.js";
import { toAiSdk } from "../requests/ai-sdk/to-ai-sdk.js";
import { toAnthropic } from "../requests/anthropic/to-anthropic.js";
import { toGemini } from "../requests/gemini/to-gemini.js";
import { toOpenAI } from "../requests/openai/to-openai.js";
import { toOpenAIResponses } from "../requests/openai/to-openai-responses.js";
import { splitModelName } from "../requests/settings/model-names.js";
import { readKey } from "../values/read-value.js";
import type { Fields } from "../values/records.js";
import type { ClientName } from "./preview-data.js";

export const REQUEST_FUNCTIONS: Readonly<
  Record<ClientName, (prompt: AnyPrompt, values: object, overrides: Fields) => object>
> = {
  openai: toOpenAI,
  "openai-responses": toOpenAIResponses,
  anthropic: toAnthropic,
  gemini: toGemini,
  "ai-sdk": toAiSdk,
};

/** The client that a model is most likely called with. The AI SDK reaches all the others. */
export function clientOf(model: string): ClientName {
  const { provider = "ai-sdk" } = splitModelName(model);
  return provider === "google" ? "gemini" : provider;
}

/** The AI SDK takes objects with methods for `output` and for a tool's schema. These are the data in them. */
export async function requestAsData(request: object): Promise<unknown> {
  const responseFormat = await readKey(readKey(request, "output"), "responseFormat");
  const data = responseFormat ? { ...request, output: { responseFormat } } : request;
  return JSON.parse(
    JSON.stringify(data, (key, value) => {
      if (key === "inputSchema" && typeof value?.validate === "function")
        return { jsonSchema: value.jsonSchema };
      return typeof value === "bigint" ? String(value) : value;
    }),
  );
}
