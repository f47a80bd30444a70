import type { CustomFunctions } from "../loaders/find-engine.js";
import { readKey } from "../values/read-value.js";

/** What a user sets under `plainprompts` in the editor. */
export interface Settings {
  /** Folders of prompts besides those called `prompts`, from the workspace's root. */
  readonly folders: readonly string[];
  /** The names of the program's own filters and helpers. */
  readonly filters: readonly string[];
  readonly helpers: readonly string[];
}

/** Takes them with or without the `plainprompts` around them, and one name in place of a list. */
export function readSettings(given: unknown): Settings {
  const section = readKey(given, "plainprompts") ?? given;
  const names = (key: keyof Settings): string[] =>
    [readKey(section, key)].flat().filter((name): name is string => typeof name === "string" && name !== "");
  return { folders: names("folders"), filters: names("filters"), helpers: names("helpers") };
}

function passOn(value: unknown): unknown {
  return value;
}

/** Handlebars passes its options last. They have `fn` if the helper opens a block. */
function passOnOrEnter(this: unknown, ...args: unknown[]): unknown {
  const enter = readKey(args.pop(), "fn");
  return typeof enter === "function" ? enter(this) : (args[0] ?? "");
}

/** The project's code is never run, so each of its functions is replaced by one that changes nothing. */
export function standInFunctions({ filters, helpers }: Settings): CustomFunctions {
  return {
    filters: Object.fromEntries(filters.map((name) => [name, passOn])),
    helpers: Object.fromEntries(helpers.map((name) => [name, passOnOrEnter])),
  };
}
