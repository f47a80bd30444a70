import type { Turn } from "../../messages/message.js";
import { readValue } from "../../values/read-value.js";
import { isRecord, own, recordsIn } from "../../values/records.js";
import { warnOfNoMessages } from "../content/no-messages.js";
import { checkToolPairs, type ToolPairForm } from "../content/tool-pairs.js";
import type { Rule } from "../make-request.js";
import { warnOfContent, warnOfOverride } from "../request-warnings.js";
import { settingMeantBy } from "../settings/misplaced-keys.js";
import { keyOfSetting, warnOfField } from "../settings/model-settings.js";
import { warnOfDroppedOptions } from "../settings/provider-options.js";
import { checkToolNames } from "../tools/tool-lists.js";

// What Gemini's `generateContent` asks of a request. "The SDK" is the types of `@google/genai`, with their comments.

const MOST_STOP_SEQUENCES = 5;
/** Source: the SDK, on `FunctionDeclaration.name`. */
const TOOL_NAME = /^[a-z_][\w.:-]{0,127}$/i;
/** The SDK copies the fields that it knows, and drops the rest. Source: its `GenerateContentConfig`. */
const CONFIG_FIELDS = [
  ...["temperature", "topP", "topK", "candidateCount", "maxOutputTokens", "stopSequences", "seed"],
  ...["presencePenalty", "frequencyPenalty", "responseLogprobs", "logprobs", "thinkingConfig"],
  ...[
    "responseMimeType",
    "responseSchema",
    "responseJsonSchema",
    "responseModalities",
    "generationOutputConfig",
  ],
  ...[
    "systemInstruction",
    "tools",
    "toolConfig",
    "automaticFunctionCalling",
    "cachedContent",
    "safetySettings",
  ],
  ...["mediaResolution", "speechConfig", "imageConfig", "audioTimestamp", "audioTranscriptionConfig"],
  ...["routingConfig", "modelSelectionConfig", "modelArmorConfig", "enableEnhancedCivicAnswers", "labels"],
  ...["httpOptions", "serviceTier", "continuationToken", "automaticContinuation", "store"],
];

function namesIn({ parts }: Turn, kind: string): unknown[] {
  return recordsIn(parts).flatMap((part) => (part[kind] ? [readValue(part[kind], "name")] : []));
}

/** Source: the API's error "Please ensure that function response turn comes immediately after a function call turn". */
const TOOL_PAIRS: ToolPairForm = {
  callsIn: (turn) => namesIn(turn, "functionCall"),
  resultsIn: (turn) => namesIn(turn, "functionResponse"),
  closesCalls: ({ role }) => role === "user",
};

const nameTools: Rule = ({ config }, neutral) => {
  const functions = recordsIn(readValue(config, "tools")).flatMap((tool) =>
    recordsIn(tool.functionDeclarations),
  );
  const advice =
    "Start with a letter, and use at most 128 letters, digits, underscores, dots, colons and hyphens.";
  checkToolNames(neutral, functions, TOOL_NAME, advice);
};

/** The SDK reads only `model`, `contents` and `config`. A setting that is not in `config` has been warned of already. */
const refuseUnknownFields: Rule = (request, neutral) => {
  for (const key of Object.keys(request)) {
    if (!["model", "contents", "config"].includes(key) && !settingMeantBy(key))
      warnOfOverride(neutral, key, "Move it into config.");
  }
  const options = Object.keys(own(neutral.settings.providerOptions, "google") ?? {});
  const sent = options.filter((key) => readValue(request.config, key) !== undefined);
  warnOfDroppedOptions(
    neutral,
    sent,
    CONFIG_FIELDS,
    "@google/genai",
    "Remove it, or pass it in the overrides' config.",
  );
};

/** Of two fields that the API refuses together, the one that the caller or `provider_options` gives stays. */
const keepOneOfEachPair: Rule = ({ config }, { overrides }) => {
  if (!isRecord(config)) return;
  const isOverridden = (path: string): boolean => readValue(overrides.config, path) !== undefined;
  // Source: the SDK, on `responseJsonSchema`.
  if (config.responseSchema !== undefined && !isOverridden("responseJsonSchema"))
    delete config.responseJsonSchema;

  // Source: the guide to thinking, which says that a request with both gets an error.
  const thinking = config.thinkingConfig;
  if (!isRecord(thinking) || thinking.thinkingLevel === undefined || thinking.thinkingBudget === undefined)
    return;
  if (!isOverridden("thinkingConfig.thinkingLevel")) delete thinking.thinkingLevel;
  else if (!isOverridden("thinkingConfig.thinkingBudget")) delete thinking.thinkingBudget;
};

/** Source: the API reference, on `stopSequences`. */
const limitStopSequences: Rule = ({ config }, { prompt }) => {
  const stop = readValue(config, "stopSequences");
  if (!Array.isArray(stop) || stop.length <= MOST_STOP_SEQUENCES) return;
  const problem = `has more than ${MOST_STOP_SEQUENCES} sequences, and Gemini refuses that`;
  warnOfField(
    prompt,
    keyOfSetting(prompt, "stop"),
    "unsupported-setting",
    problem,
    "Keep the most important ones.",
  );
};

/** Source: the API's error "CachedContent can not be used with GenerateContent request setting system_instruction, tools…". */
const refuseInstructionsWithCache: Rule = ({ config }, neutral) => {
  if (!isRecord(config) || !config.cachedContent || !(config.systemInstruction || config.tools)) return;
  const message = "The request has cachedContent beside a system message or tools, and Gemini refuses that";
  warnOfContent(
    neutral,
    undefined,
    message,
    "Put them in the cache, and leave them out here, as with a filter.",
  );
};

export const GEMINI_RULES: readonly Rule[] = [
  ({ contents }, neutral) => warnOfNoMessages(neutral, contents),
  (_, neutral) => checkToolPairs(neutral, TOOL_PAIRS),
  nameTools,
  refuseUnknownFields,
  keepOneOfEachPair,
  limitStopSequences,
  refuseInstructionsWithCache,
];
