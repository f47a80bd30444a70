// What generated modules and `?prompt` imports run on. It holds no header parser.
export { restorePrompt } from "../prompt/embed.js";
export { createPromptRegistry } from "../prompt/registry.js";
export type { TypedPrompt } from "../prompt/typed-prompt.js";
export { applySpec } from "../template/apply-spec.js";
export { linkBlocks } from "../template/link-blocks.js";
