import type { Cache, Turn } from "../../messages/message.js";
import type { PlacedTurn } from "../../messages/message-marks.js";
import { type Fields, isRecord } from "../../values/records.js";
import type { NeutralRequest } from "../neutral-request.js";
import { warnOfContent } from "../request-warnings.js";
import { partsOf } from "./client-forms.js";
import { isEmptyText } from "./empty-text.js";

// Claude's rules for cache marks, which hold through every client. Source: Anthropic's guide to prompt caching.

const MOST_MARKS = 4;
const THINKING_PARTS: readonly unknown[] = ["thinking", "redacted_thinking", "reasoning"];

/** Empty text and the model's thinking cannot have a mark. */
export function canCarryMark(part: Fields): boolean {
  return isRecord(part) && !THINKING_PARTS.includes(part.type) && !isEmptyText(part);
}

function hasCarrier(turn: Turn): boolean {
  return turn.content == null || partsOf(turn).some(canCarryMark);
}

/** Moves the file's mark from a message that cannot have one to the message before it. */
export function moveCacheToCarriers(turns: readonly PlacedTurn[]): void {
  for (let index = turns.length - 1; index >= 0; index--) {
    const placed = turns[index] as PlacedTurn;
    if (!placed.cache || hasCarrier(placed.turn)) continue;
    const before = turns[index - 1];
    if (before && before.cache !== "1h") before.cache = placed.cache;
    placed.cache = undefined;
  }
}

/** Tells the markers that the file asks for from those that history brings along, which look the same. */
const markersOfFiles = new WeakSet<Fields>();

/** The marker for a turn: the file's, else that of a message in the full form. `type` is the client's word for it. */
export function markerFor({ cache, turn }: PlacedTurn, type: string): Fields | undefined {
  const wanted: Cache | undefined = cache ?? turn.cache;
  if (!wanted) return undefined;
  const marker = wanted === "1h" ? { type, ttl: "1h" } : { type };
  if (cache) markersOfFiles.add(marker);
  return marker;
}

/** A mark in a finished request, as `holder[key]`. */
export interface CacheMark {
  readonly holder: Fields;
  readonly key: string;
  readonly marker: Fields;
  readonly owner: "file" | "history" | "caller";
}

/** The marks that some tables have under `key`. A mark in an override or a tool is the caller's, and is never changed. */
export function marksIn(holders: readonly unknown[], key: string, isOfCaller: boolean): CacheMark[] {
  return holders.filter(isRecord).flatMap((holder) => {
    const marker = holder[key];
    if (!isRecord(marker)) return [];
    return {
      holder,
      key,
      marker,
      owner: isOfCaller ? "caller" : markersOfFiles.has(marker) ? "file" : "history",
    };
  });
}

function lastsAnHour({ marker }: CacheMark): boolean {
  return marker.ttl === "1h";
}

/** The marks of history that break the order, in which no mark of an hour may follow a shorter one. */
function outOfOrder(marks: readonly CacheMark[]): CacheMark[] {
  const lastFixedHour = marks.findLastIndex((mark) => mark.owner !== "history" && lastsAnHour(mark));
  const firstShort = marks.findIndex((mark, index) => index > lastFixedHour && !lastsAnHour(mark));
  return marks.filter((mark, index) => {
    if (mark.owner !== "history") return false;
    return lastsAnHour(mark) ? firstShort !== -1 && index > firstShort : index < lastFixedHour;
  });
}

/** Brings the marks of a request, given in the order that the provider reads them, within its rules. */
export function settleCacheMarks(neutral: NeutralRequest, marks: readonly CacheMark[]): void {
  const dropped = new Set(outOfOrder(marks));
  for (const mark of marks) {
    if (mark.owner === "history" && marks.length - dropped.size > MOST_MARKS) dropped.add(mark);
  }
  for (const { holder, key } of dropped) delete holder[key];
  const kept = marks.filter((mark) => !dropped.has(mark));

  // All that comes before the last mark of an hour is billed at that rate anyway, so this costs nothing.
  const beforeLastHour = kept.slice(0, kept.findLastIndex(lastsAnHour) + 1);
  for (const { owner, marker } of beforeLastHour) if (owner === "file") marker.ttl = "1h";

  const place = neutral.turns.findLast(({ cache }) => cache)?.place;
  if (!beforeLastHour.every(lastsAnHour)) {
    const message =
      "A cache mark of an hour follows one of five minutes, and Anthropic refuses such a request";
    warnOfContent(
      neutral,
      place,
      message,
      'Give the earlier mark, in the tools or the overrides, ttl: "1h" too.',
    );
  }
  if (kept.length > MOST_MARKS) {
    const message = `The request has more than ${MOST_MARKS} cache marks, and Anthropic refuses such a request`;
    warnOfContent(
      neutral,
      place,
      message,
      "One mark caches all that comes before it, so keep only the last ones.",
    );
  }
}
