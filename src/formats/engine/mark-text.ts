import type { EngineRun } from "./adapter.js";

// An engine gives back one string, so a mark has to travel in it. Its text holds a random secret that
// is cut out before anyone sees the output, so no value can spell one.

/** Stands on both sides of a mark's tag, so that the tag cannot join a brace or a backslash beside it. */
export const MARK_EDGE = "\u0001";

let secret: string | undefined;

function secretText(): string {
  // Digits only, which survive a filter that changes letter case.
  secret ??= crypto.getRandomValues(new Uint32Array(4)).join("");
  return secret;
}

/** What a mark's tag prints. */
export function markText(serial: number): string {
  return `${secretText()}${serial}`;
}

/** The text for a mark that a helper makes, and no edit. Its segment has the value, and no `mark`. */
export function ownMark(run: EngineRun, value: unknown): string {
  return MARK_EDGE + run.mark(-1, value) + MARK_EDGE;
}

export function holdsMark(text: string): boolean {
  return text.includes(secretText());
}

/** The output cut at its marks. Each piece but the last has the serial number of the mark that follows it. */
export function splitAtMarks(output: string): Array<{ text: string; serial?: number }> {
  const [first = "", ...rest] = output.split(MARK_EDGE + secretText());
  const pieces: Array<{ text: string; serial?: number }> = [];
  let text = first;
  for (const piece of rest) {
    const edge = piece.indexOf(MARK_EDGE);
    pieces.push({ text, serial: Number(piece.slice(0, edge)) });
    text = piece.slice(edge + 1);
  }
  return [...pieces, { text }];
}
