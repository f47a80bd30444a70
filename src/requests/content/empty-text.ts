import { isInstruction } from "../../messages/message.js";
import type { PlacedTurn } from "../../messages/message-marks.js";
import { type Fields, isRecord } from "../../values/records.js";
import type { NeutralRequest } from "../neutral-request.js";
import { warnOfContent } from "../request-warnings.js";

/** A part of white space alone. One with `providerOptions` may carry a signature that the provider wants back. */
export function isEmptyText(part: Fields): boolean {
  return part.type === "text" && String(part.text).trim() === "" && part.providerOptions === undefined;
}

/** The turns without the empty text that history may hold, for a provider that refuses it. */
export function withoutEmptyText(neutral: NeutralRequest): PlacedTurn[] {
  return neutral.turns.filter((placed) => {
    const { turn, list, place } = placed;
    if (!list || isInstruction(turn.role)) return true;
    const content = Array.isArray(turn.content)
      ? turn.content.filter((part) => !isRecord(part) || !isEmptyText(part))
      : turn.content;
    if (Array.isArray(content)) placed.turn = { ...turn, content };

    const isEmpty =
      typeof content === "string" ? content.trim() === "" : Array.isArray(content) && content.length === 0;
    // A message with other fields may be in another client's form, which is refused later.
    if (!isEmpty || turn.tool_calls != null || turn.role === "tool") return true;
    const message = `An empty message in "${list.reads.name}" is left out, since the provider refuses it`;
    warnOfContent(neutral, place, message, "Do not add a message without content to the history.");
    return false;
  });
}
