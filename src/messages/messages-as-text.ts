import { MAX_FINDINGS } from "../errors/limits.js";
import { type Outline, spanAt } from "../template/outline.js";

/** A role tag at the start of a line, in any letter case. Also `<message role="user">` and `<{turn.role}>`. */
const ROLE_TAG_ON_LINE =
  /^[ \t]*(?<tag><(?:(?:system|developer|user|assistant|messages)(?:\s[^<>]{0,1000})?|message\s+role=[^<>]{0,100}|\{+ ?[\w.]*role ?\}+)>)/gim;
/** A body that starts as `[{ "role": …`, or as `{ "messages": [{ "role": …`. */
const MESSAGES_AS_JSON = /^\s*(?:\{+\s*"messages"\s*:\s*)?\[\s*\{+\s*(?:"content".{0,5000}?)?"role"\s*:/s;
/** The closing tag of any other element. */
const CLOSING_TAG = /<\/(?!(?:system|developer|user|assistant|messages?)>)(?<name>[\w-]+)>/gi;

/** The end of an element such as `<transcript>` that quotes what stands at an offset. One around the whole body quotes nothing. */
function endOfQuotation(text: string, offset: number): number | undefined {
  let tried = 0;
  for (const { 0: closer, groups, index } of text.slice(offset).matchAll(CLOSING_TAG)) {
    if (++tried > MAX_FINDINGS) break;
    const start = text.lastIndexOf(`<${groups?.name}`, offset + index);
    const end = offset + index + closer.length;
    if (start !== -1 && start < offset && text.slice(start, end) !== text.trim()) return end;
  }
  return undefined;
}

/** The first thing in a body of one message that looks like more messages. */
export function findMessagesAsText(outline: Outline): { what: string; offset: number } | undefined {
  const { text } = outline;
  if (MESSAGES_AS_JSON.test(text)) return { what: "This list of messages", offset: text.indexOf("[") };
  if (!text.includes("<")) return undefined;
  let quotedUpTo: number | undefined = 0;
  for (const { 0: line, groups, index } of text.matchAll(ROLE_TAG_ON_LINE)) {
    const offset = index + line.indexOf("<");
    const kind = spanAt(outline, offset)?.kind;
    if (kind === "raw" || kind === "silent" || offset < quotedUpTo) continue;
    quotedUpTo = endOfQuotation(text, offset);
    if (quotedUpTo === undefined) return { what: groups?.tag ?? "", offset };
  }
  return undefined;
}
