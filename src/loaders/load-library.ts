import { type Report, TextPromptsError, throwProblem } from "../errors/errors.js";
import { warn, warningAt } from "../errors/warnings.js";
import type { Discovered } from "../files/discover.js";
import { runInSlices } from "../files/run-steps.js";
import { isInside, relativePath } from "../files/to-path.js";
import { type Observer, type Watcher, watchFolders } from "../files/watch-folders.js";
import {
  entryOf,
  indexEntries,
  type LibraryEntry,
  type LibraryIndex,
  libraryOver,
  type PromptLibrary,
} from "../library/library.js";
import { compileAll } from "../parse/parse-prompt.js";
import { bodyOf } from "../prompt/state.js";
import { flattenedText } from "../template/body.js";
import { sameData } from "../values/records.js";
import { discoverPrompts, isPart, requireFiles } from "./discover-prompts.js";
import { type LoadPromptsOptions, loadEach, type Paths } from "./load-prompts.js";
import { createLoader } from "./loader.js";

/** The callbacks of a library's `watch`. */
export interface WatchOptions {
  /** Hears the names of the prompts that were edited, added or removed. */
  onChange?: ((names: string[]) => void) | undefined;
  /** Hears of a broken file, whose last good version stays in use. Without it, a warning is printed. */
  onError?: Report | undefined;
}

/** A library that was loaded from folders, and can watch them. */
export interface FileLibrary extends PromptLibrary {
  /** Reloads after each edit, also of a part, until it is closed. */
  watch(options?: WatchOptions): Watcher;
}

/** Loads the files that are no parts. `compilesNow` compiles each body at once. */
export function* loadEntries(
  files: readonly Discovered[],
  options: LoadPromptsOptions,
  compilesNow: boolean,
  observer?: Observer,
): Generator<void, LibraryEntry[]> {
  const loader = createLoader(options, observer?.storage);
  const load = ({ path, base }: Discovered): LibraryEntry => {
    const prompt = loader.load(path);
    if (compilesNow) compileAll(bodyOf(prompt));
    return entryOf(prompt, relativePath(base, path));
  };
  return yield* loadEach(
    files.filter((file) => !isPart(file)),
    load,
    options.onError,
  );
}

function changedNames(before: LibraryIndex, after: LibraryIndex): string[] {
  const content = (entries: readonly LibraryEntry[] = []): unknown =>
    entries.map(({ version, prompt }) => {
      const body = bodyOf(prompt);
      return [
        version,
        prompt.meta,
        body.root.declarations,
        body.root.schemaFile?.schema,
        flattenedText(body),
      ];
    });
  const names = new Set([...before.keys(), ...after.keys()]);
  return [...names].filter((name) => !sameData(content(before.get(name)), content(after.get(name)))).sort();
}

/**
 * The prompts in some folders, by name and version.
 *
 * @example (await loadLibrary("prompts")).get("greeting", { version: "1.2.0" });
 */
export async function loadLibrary(folders: Paths, options: LoadPromptsOptions = {}): Promise<FileLibrary> {
  const found = await runInSlices(discoverPrompts(folders, options));
  if (options.check)
    requireFiles(
      found.filter((file) => !isPart(file)),
      folders,
    );
  let entries = await runInSlices(loadEntries(found, options, false));
  let index = indexEntries(entries, (error) => (options.onError ?? throwProblem)(error, error.path ?? ""));

  const watch = ({
    onChange,
    onError = (error) =>
      warn(warningAt(error, "reload-failed", error.reason, error.fix ?? "Correct the file.")),
  }: WatchOptions = {}): Watcher => {
    let reported = new Set<string>();
    return watchFolders(async (observer) => {
      const problems: TextPromptsError[] = [];
      const kept: LibraryEntry[] = [];
      const before = index;
      const keepLastGood = (error: TextPromptsError, path: string): void => {
        problems.push(error);
        kept.push(...entries.filter(({ prompt }) => isInside(path, prompt.path)));
      };
      try {
        const files = await runInSlices(discoverPrompts(folders, options, observer));
        const loaded = await runInSlices(
          loadEntries(files, { ...options, onError: keepLastGood }, true, observer),
        );
        const known = new Set(entries.map(({ prompt }) => prompt.path));
        // Of two duplicates, the one that was there first stays.
        entries = [...kept, ...loaded].sort(
          (left, right) => Number(known.has(right.prompt.path)) - Number(known.has(left.prompt.path)),
        );
        index = indexEntries(entries, (error) => problems.push(error));
        entries = [...index.values()].flat();
      } catch (error) {
        if (!(error instanceof TextPromptsError)) throw error;
        problems.push(error);
      }
      const fresh = problems.filter(({ message }) => !reported.has(message));
      reported = new Set(problems.map(({ message }) => message));
      for (const problem of fresh) onError(problem);
      const names = changedNames(before, index);
      if (names.length > 0) onChange?.(names);
    }, onError);
  };
  return { ...libraryOver(() => index), watch };
}
