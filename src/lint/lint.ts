import { TextPromptsError } from "../errors/errors.js";
import type { Discovered } from "../files/discover.js";
import { disk } from "../files/disk.js";
import { runInSlices } from "../files/run-steps.js";
import { relativePath } from "../files/to-path.js";
import type { Named } from "../library/library.js";
import { entryOf, indexEntries, type LibraryEntry } from "../library/library.js";
import { discoverPrompts, isPart, requireFiles } from "../loaders/discover-prompts.js";
import type { LoadPromptsOptions, Paths } from "../loaders/load-prompts.js";
import type { LoadPromptOptions } from "../parse/options.js";
import { readingOnce } from "../parse/storage.js";
import { compareText } from "../text/compare-text.js";
import { analyse } from "./analyse.js";
import { type LintProblem, problemOf } from "./lint-problem.js";
import { type Problem, SavedFile } from "./saved-file.js";

export type LintOptions = Omit<LoadPromptsOptions, "onError">;

/** A file to check. `text` is given for one that is not on the disk. */
export type LintTarget = Discovered & { readonly text?: string };

/** A problem of a whole file. */
function wholeFileProblem(error: TextPromptsError, path: string): Problem {
  return new SavedFile("").complete(problemOf(error, path));
}

export function* lintTargets(
  targets: readonly LintTarget[],
  options: LoadPromptOptions,
): Generator<void, Problem[]> {
  const storage = readingOnce(disk);
  const found: Problem[] = [];
  const entriesByFolder = new Map<string, Array<LibraryEntry<Named>>>();
  for (const target of targets) {
    const { path, base } = target;
    const entries = entriesByFolder.get(base) ?? [];
    entriesByFolder.set(base, entries);
    let text: string;
    try {
      if (target.error) throw target.error;
      text = target.text ?? disk.read(path, options);
    } catch (error) {
      if (!(error instanceof TextPromptsError)) throw error;
      found.push(wholeFileProblem(error, path));
      continue;
    }
    const { problems, meta } = analyse(text, path, storage, { ...options, isPart: isPart(target) });
    found.push(...problems);
    if (meta !== undefined && !isPart(target))
      entries.push(entryOf({ path, meta }, relativePath(base, path)));
    yield;
  }
  for (const entries of entriesByFolder.values())
    indexEntries(entries, (error) => found.push(wholeFileProblem(error, "")));
  // A part's problem is met again in each file that includes it.
  const distinct = new Map(
    found.map((problem) => [
      [problem.path, problem.line, problem.column, problem.rule, problem.message].join("\0"),
      problem,
    ]),
  );
  return [...distinct.values()].sort(
    (left, right) =>
      compareText(left.path, right.path) || left.line - right.line || left.column - right.column,
  );
}

/** A problem as users get it. */
export function withoutLineText({ lineText: _lineText, ...problem }: Problem): LintProblem {
  return problem;
}

export async function lintPrompts(paths: Paths, options: LintOptions = {}): Promise<LintProblem[]> {
  const files = await runInSlices(discoverPrompts(paths, { maxFiles: null, ...options }));
  return (await runInSlices(lintTargets(requireFiles(files, paths), options))).map(withoutLineText);
}
