export type { LintEdit, LintProblem } from "../lint/lint-problem.js";
export { type ComposerMap, loadComposer } from "../loaders/load-composer.js";
export { type FileLibrary, loadLibrary } from "../loaders/load-library.js";
export { loadPrompt, loadPromptSync } from "../loaders/load-prompt.js";
export { type LoadPromptsOptions, loadPrompts, loadPromptsSync } from "../loaders/load-prompts.js";
export { loadSamples, loadSamplesSync } from "../loaders/load-samples.js";
export { loadSection } from "../loaders/load-section.js";
export { savePrompt } from "../loaders/save-prompt.js";
export type { WatchOptions } from "../loaders/watch-library.js";
export type { LoadPromptOptions } from "../parse/options.js";
export type { SaveOptions } from "../parse/serialize-prompt.js";
export type { PromptFileMap } from "../prompt/prompt-paths.js";
export * from "./core-exports.js";

/**
 * Every problem of every prompt file, in subfolders too. It throws if there is no file to check.
 *
 * @example expect(await lintPrompts("prompts")).toEqual([]);
 */
export const lintPrompts: typeof import("../lint/lint.js").lintPrompts = async (paths, options) =>
  (await import("../lint/lint.js")).lintPrompts(paths, options);
