import { TemplateError, TextPromptsError } from "../errors/errors.js";
import { onWarning } from "../errors/warnings.js";
import { conversationOf, roleInHeader, systemPolicyInHeader } from "../messages/render-messages.js";
import { schemaFileError } from "../parse/schema-file.js";
import type { Prompt } from "../prompt/prompt.js";
import { bodyOf } from "../prompt/state.js";
import { ANY_OVERRIDES, modelSettingsOf } from "../requests/settings/model-settings.js";
import { type LintProblem, problemOf, warningProblem } from "./lint-problem.js";

/** What a request would refuse or warn of in the header. Without a `model`, such keys are likely the user's own. */
export function lintRequest(prompt: Prompt): LintProblem[] {
  const { meta } = prompt;
  if (typeof meta?.extras?.model !== "string") return [];
  const problems: LintProblem[] = [];
  const restore = onWarning((warning) => problems.push(warningProblem(warning)));
  const checks = [
    () => modelSettingsOf(prompt, ANY_OVERRIDES),
    () => conversationOf(bodyOf(prompt), meta).isSingle && roleInHeader(bodyOf(prompt), meta),
    () => systemPolicyInHeader(bodyOf(prompt), meta),
  ];
  try {
    for (const check of checks) {
      try {
        check();
      } catch (error) {
        if (!(error instanceof TextPromptsError)) throw error;
        // `format` still works on such a prompt.
        if (!(error instanceof TemplateError) && error !== schemaFileError(bodyOf(prompt)))
          problems.push({ ...problemOf(error, prompt.path), severity: "warning", rule: "invalid-setting" });
      }
    }
  } finally {
    restore();
  }
  // `misspelt-key` reports these, also in a header with no model.
  return problems.filter(({ rule, fix }) => rule !== "invalid-setting" || !fix.startsWith("Did you mean"));
}
