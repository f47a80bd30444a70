// What generated modules and `?prompt` imports run on. It holds no header parser.

export { linkBlocks } from "../brace/link-blocks.js";
export { applySpec } from "../brace/specs/apply-spec.js";
export { createPromptRegistry } from "../library/registry.js";
export { restorePrecheckedPrompt, restorePrompt } from "../prompt/embed.js";
export type { TypedPrompt } from "../prompt/typed-prompt.js";
