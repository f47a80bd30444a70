export {
  type ConversationBuilder,
  conversation,
  type TurnOptions,
} from "../builders/conversation-builder.js";
export { type MessageBuilder, type MessageOptions, message } from "../builders/message-builder.js";
export {
  ComposeError,
  type Composer,
  type ComposerOptions,
  type ComposerPrompt,
  composerFromString,
} from "../composers/composer.js";
export { bindAsync } from "../prompt/bind-async.js";
export type { AiSdkOutput, AiSdkSchema } from "../requests/ai-sdk/ai-sdk-schema.js";
export {
  type AiSdkArgument,
  type AiSdkOverrides,
  type AiSdkRequest,
  toAiSdk,
} from "../requests/ai-sdk/to-ai-sdk.js";
export { type AnthropicRequest, toAnthropic } from "../requests/anthropic/to-anthropic.js";
export { type GeminiRequest, toGemini } from "../requests/gemini/to-gemini.js";
export { type OpenAIRequest, toOpenAI } from "../requests/openai/to-openai.js";
export { type OpenAIResponsesRequest, toOpenAIResponses } from "../requests/openai/to-openai-responses.js";
// A declaration file that holds a request must be able to name these.
export type { DialogueMessage, Overridden } from "../requests/request-types.js";
export { toInstructions } from "../requests/to-instructions.js";
export type { ToolDefinition } from "../requests/tools/to-tool.js";
