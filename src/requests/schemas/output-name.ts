import type { AnyPrompt } from "../../prompt/typed-prompt.js";
import { stem } from "../../text/path-names.js";

/** A name for the output schema in the characters that providers allow. */
export function outputName({ path }: AnyPrompt): string {
  const words = stem(path).match(/[\w-]+/g);
  return words?.join("_").slice(0, 64) ?? "output";
}
