export {
  ComposeError,
  type Composer,
  type ComposerOptions,
  type ComposerPrompt,
  composerFromString,
} from "../chat/composer.js";
export { type ConversationBuilder, conversation, type TurnOptions } from "../chat/conversation-builder.js";
export { type MessageBuilder, type MessageOptions, message } from "../chat/message-builder.js";
export { type AiSdkRequest, toAiSdk } from "../chat/to-ai-sdk.js";
export { type AnthropicRequest, toAnthropic } from "../chat/to-anthropic.js";
export { type OpenAIRequest, toOpenAI } from "../chat/to-openai.js";
