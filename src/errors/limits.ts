import { type ErrorDetails, TextPromptsError } from "./errors.js";

export const MAX_BYTES = 10 * 1024 * 1024;
export const MAX_HEADER_BYTES = 1024 * 1024;
export const MAX_FILES = 1000;
export const MAX_DEPTH = 100;
export const MAX_LINKS = 40;
export const MAX_SPEC_SIZE = 10_000;

export function limitExceeded(what: string, limit: number | string, details: ErrorDetails): TextPromptsError {
  return new TextPromptsError(`Exceeded ${what} limit of ${limit}`, { ...details, code: "LIMIT_EXCEEDED" });
}

export function tooLarge(maxBytes: number, details: ErrorDetails): TextPromptsError {
  return limitExceeded("maxBytes", maxBytes, {
    ...details,
    fix: "Shorten the prompt, or raise the maxBytes option.",
  });
}

export function tooDeep(details: ErrorDetails): TextPromptsError {
  return limitExceeded("nesting", MAX_DEPTH, {
    ...details,
    fix: "Nest less deeply, and let nothing contain itself.",
  });
}

/** A limit from the options, where `null` lifts it. */
export function readLimit(name: string, given: number | null | undefined, fallback: number): number {
  if (given === null) return Infinity;
  if (given === undefined) return fallback;
  if (typeof given === "number" && given >= 0) return given;
  throw new TextPromptsError(`Invalid ${name} option`, {
    fix: "Pass a number from 0 up, or null for no limit.",
  });
}
