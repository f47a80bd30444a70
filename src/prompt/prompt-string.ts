import { braceSyntax } from "../brace/brace-syntax.js";
import { countBraceTags } from "../brace/scan.js";
import { brand } from "../errors/brand.js";
import { MAX_TAGS, tooManyTags } from "../errors/limits.js";
import { wholeSource } from "../errors/source.js";
import { createBody, formatBody } from "../template/body.js";
import { NO_PARTS } from "../template/template.js";
import { type FormatArguments, readCall } from "./read-call.js";
import { resolveValues } from "./resolve-values.js";
import { openNames, STATE, type State, stateOf } from "./state.js";

/**
 * Text with placeholders, which `format` checks and fills.
 *
 * @example new PromptString("Hello {name}").format({ name: "Ada" });
 */
export class PromptString {
  static {
    brand(PromptString, "PromptString");
  }
  /** The text as written. */
  readonly value: string;

  constructor(value: string) {
    if (typeof value !== "string") throw new TypeError("value must be a string");
    if (value.length > 2 * MAX_TAGS && countBraceTags(value, MAX_TAGS) > MAX_TAGS)
      throw tooManyTags(MAX_TAGS, {});
    this.value = value;
    const root = { source: wholeSource("<string>", value), declarations: undefined, parts: NO_PARTS };
    const state: State = { body: createBody(root, braceSyntax) };
    // Not a #private field: those fail behind a Proxy, which is how Vue and MobX hold state.
    Object.defineProperty(this, STATE, { value: state, writable: true });
  }

  /** The names to fill, in order of first appearance. `"0"` and `""` are positional. */
  get placeholders(): Set<string> {
    return openNames(stateOf(this));
  }

  get length(): number {
    return this.value.length;
  }

  /** Fills the placeholders. All missing values are reported at once, as a `FormatError`. */
  format(...call: FormatArguments): string;
  format(first?: unknown, second?: unknown, third?: unknown): string {
    const state = stateOf(this);
    const call = readCall(state, first, second, third);
    return formatBody(state.body, resolveValues(state, call), call.args, call.options);
  }

  strip(): string {
    return this.value.trim();
  }

  slice(start?: number, end?: number): string {
    return this.value.slice(start, end);
  }

  toString(): string {
    return this.value;
  }

  valueOf(): string {
    return this.value;
  }

  toJSON(): string {
    return this.value;
  }
}

export function promptStringOf(state: State): PromptString {
  // Made empty, since the text has already passed the limit on tags that it was loaded with.
  return Object.assign(new PromptString(""), { value: state.body.root.source.text, [STATE]: state });
}
