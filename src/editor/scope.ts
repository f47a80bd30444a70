import { basename, dirname, join, parse, resolve } from "node:path";
import { toRealPath } from "../files/disk.js";
import { isInside, relativePath } from "../files/to-path.js";
import type { LintTarget } from "../lint/lint-file.js";
import { formatsOf } from "../parse/formats.js";
import { isPromptFile } from "../parse/part-names.js";
import { segments } from "../text/path-names.js";

/** Tells a project's prompts from its other text, Markdown and templates. */
export class Scope {
  readonly folders: readonly string[];

  constructor(
    readonly roots: readonly string[],
    named: readonly string[],
  ) {
    this.folders = roots.flatMap((root) => named.map((folder) => toRealPath(resolve(root, folder))));
  }

  /** The file with its folder of prompts, or `undefined` if it is no prompt. */
  targetOf(path: string): LintTarget | undefined {
    if (!isPromptFile(path)) return undefined;
    // Liquid, Handlebars and Jinja are used for web pages too. A format with a header of its own is only for prompts.
    const isSurelyPrompt = formatsOf(path).some(({ dialectOf }) => dialectOf);
    const root = this.roots.find((each) => isInside(each, path));
    if (segments(root ? relativePath(root, path) : path).includes("node_modules")) return undefined;
    const base =
      this.folders.find((folder) => isInside(folder, path)) ??
      promptsFolderOf(path, root) ??
      (isSurelyPrompt ? dirname(path) : undefined);
    return base === undefined ? undefined : { path, base };
  }
}

/** The outermost folder called `prompts`. One above the root does not count, since it may hold the whole project. */
function promptsFolderOf(path: string, root = parse(path).root): string | undefined {
  let folder = root;
  for (const step of ["", ...segments(relativePath(root, dirname(path)))]) {
    folder = join(folder, step);
    if (basename(folder) === "prompts") return folder;
  }
  return undefined;
}
