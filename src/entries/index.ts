import { loadPrompt } from "../files/load-prompt.js";
import { fromString } from "../prompt/parse-prompt.js";
import { PublicPrompt } from "../prompt/public-classes.js";

export { type ComposerMap, loadComposer } from "../files/load-composer.js";
export { type FileLibrary, loadLibrary, type WatchOptions } from "../files/load-library.js";
export { loadPrompt, loadPromptSync, type PromptFileMap } from "../files/load-prompt.js";
export { type LoadPromptsOptions, loadPrompts, loadPromptsSync } from "../files/load-prompts.js";
export { loadSection } from "../files/load-section.js";
export type { LoadPromptOptions } from "../files/loader.js";
export { savePrompt } from "../files/save-prompt.js";
export type { SaveOptions } from "../prompt/serialize-prompt.js";
export type { LintProblem } from "../tooling/lint-problem.js";
export * from "./portable.js";

export const Prompt: typeof PublicPrompt & { fromString: typeof fromString; fromPath: typeof loadPrompt } =
  /* @__PURE__ */ Object.assign(PublicPrompt, {
    fromString,
    fromPath: loadPrompt,
  });
export type Prompt = PublicPrompt;

/**
 * Every problem of every prompt file, in subfolders too. It throws if there is no file to check.
 *
 * @example expect(await lintPrompts("prompts")).toEqual([]);
 */
export const lintPrompts: typeof import("../tooling/lint.js").lintPrompts = async (paths, options) =>
  (await import("../tooling/lint.js")).lintPrompts(paths, options);
