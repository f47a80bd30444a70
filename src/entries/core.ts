import { fromString } from "../prompt/parse-prompt.js";
import { Prompt as PromptClass } from "../prompt/public-classes.js";

export * from "./portable.js";

// The class itself has no `fromString`, so that a bundle of embedded prompts needs no header parser.
export const Prompt: typeof PromptClass & { fromString: typeof fromString } = /* @__PURE__ */ Object.assign(
  PromptClass,
  { fromString },
);
export type Prompt = PromptClass;
