import { renderAsMeant } from "../lint/render-as-meant.js";
import { type Outcome, tryCall } from "../lint/try-call.js";
import type { Input } from "../prompt/inputs.js";
import type { AnyPrompt } from "../prompt/typed-prompt.js";
import type { Fields } from "../values/records.js";
import { fillGaps } from "./fill-gaps.js";
import type { Gap, Transcript } from "./preview-data.js";
import { transcriptOf } from "./transcript.js";

export interface Shown extends Outcome<Transcript> {
  /** With a stand-in for each gap. */
  readonly values: Fields;
  readonly gaps: Gap[];
  /** It is messages, and so can be a request. */
  readonly isRequest: boolean;
}

/** Renders a prompt with the values that there are. */
export function showValues(prompt: AnyPrompt, inputs: readonly Input[], given: Fields): Shown {
  const errorWith = (values: Fields): Shown["error"] =>
    tryCall(prompt.path, () => renderAsMeant(prompt, values)).error;
  const { values, gaps } = fillGaps(inputs, given, errorWith);
  const { result: rendering, error, warnings } = tryCall(prompt.path, () => renderAsMeant(prompt, values));
  // Counting and tracing render it again, and would repeat its warnings.
  const shown = tryCall(prompt.path, () => rendering && transcriptOf(prompt, values, rendering, gaps));
  const isRequest = rendering?.kind === "messages";
  return { result: shown.result, error: error ?? shown.error, warnings, values, gaps, isRequest };
}
