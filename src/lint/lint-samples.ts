import { MAX_FINDINGS } from "../errors/limits.js";
import type { Prompt } from "../prompt/prompt.js";
import type { Sample } from "../samples/read-samples.js";
import { type LintProblem, withoutRepeats } from "./lint-problem.js";
import { renderAsMeant } from "./render-as-meant.js";
import { type Outcome, tryCall } from "./try-call.js";

/** What a render says beyond the `known` problems. An error where lint only warns is news. */
export function newsIn({ error, warnings }: Outcome<unknown>, known: readonly LintProblem[]): LintProblem[] {
  const knownErrors = known.filter(({ severity }) => severity === "error");
  return [...withoutRepeats(knownErrors, error ? [error] : []), ...withoutRepeats(known, warnings)];
}

/** What rendering each sample throws or warns of. */
export function lintSamples(
  prompt: Prompt,
  samples: readonly Sample[],
  known: readonly LintProblem[],
): LintProblem[] {
  const problems: LintProblem[] = [];
  for (const { name, values, isInHeader, isBroken } of samples) {
    if (isBroken || problems.length >= MAX_FINDINGS) continue;
    const outcome = tryCall(prompt.path, () => renderAsMeant(prompt, values));
    for (const problem of newsIn(outcome, known)) {
      if (isInHeader && problem.code === "MISSING_VARIABLE") continue;
      const severity = isInHeader ? "warning" : problem.severity;
      problems.push({ ...problem, severity, sample: name, message: `Sample "${name}": ${problem.message}` });
    }
  }
  return problems;
}
