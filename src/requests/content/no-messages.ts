import type { NeutralRequest } from "../neutral-request.js";
import { warnOfContent } from "../request-warnings.js";

/** No provider takes an empty list of messages, which is what a file with only a system message gives most of them. */
export function warnOfNoMessages(neutral: NeutralRequest, messages: unknown): void {
  if (!Array.isArray(messages) || messages.length > 0) return;
  const fix = "Add a <user> message, or pass some history. For the system text alone, call toInstructions.";
  warnOfContent(neutral, undefined, "The chat is empty, and the provider refuses that", fix);
}
