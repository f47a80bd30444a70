import { throwProblem } from "../errors/errors.js";
import { engineNamed, syntaxByExtension } from "../parse/formats.js";
import type { ParseOptions } from "../parse/options.js";
import { parsePrompt } from "../parse/parse-prompt.js";
import { DATA_FILE, partFileNames, SHARED_PARTS } from "../parse/part-names.js";
import type { FindPart } from "../parse/resolve-parts.js";
import { promptOf } from "../prompt/prompt.js";
import { segments } from "../text/path-names.js";
import { entryOf, indexEntries, isPartPath, libraryOver, type PromptLibrary } from "./library.js";

/** The options of `createLibrary`. */
export interface CreateLibraryOptions extends ParseOptions {
  /** The folder that names are relative to. For paths that start with `.` or `/`, the deepest one that they share. */
  base?: string | undefined;
}

function sharedFolder(paths: readonly string[]): string[] {
  const folders = paths
    .filter((path) => !isPartPath(path))
    .map((path) => (/^[./]/.test(path) ? segments(path).slice(0, -1) : []));
  const [first = []] = folders;
  const differs = first.findIndex((segment, depth) => folders.some((other) => other[depth] !== segment));
  return differs === -1 ? first : first.slice(0, differs);
}

/**
 * A library from text that a bundler supplies.
 *
 * @example createLibrary(import.meta.glob("./prompts/*.txt", { query: "?raw", import: "default", eager: true }));
 */
export function createLibrary(
  files: Readonly<Record<string, unknown>>,
  options: CreateLibraryOptions = {},
): PromptLibrary {
  const byPath = new Map<string, { path: string; text: string }>();
  for (const [path, content] of Object.entries(files)) {
    const text = typeof content === "string" ? content : (content as { default?: unknown } | null)?.default;
    if (typeof text !== "string")
      throw new TypeError(`${path} must be text: give import.meta.glob { query: "?raw", eager: true }`);
    byPath.set(segments(path).join("/"), { path, text });
  }
  const dataFiles = new Set<string>();
  const partFinder =
    (promptPath: string): FindPart =>
    (name, from, syntaxName) => {
      const { partsIn } = engineNamed(syntaxName) ?? {};
      const neighbours = [
        from.source.path,
        ...(partsIn ? [promptPath] : []),
        ...(partsIn === "tree" ? byPath.keys() : []),
      ];
      const found = [
        ...neighbours.map((path) => `${path}/..`),
        ...(syntaxName === "brace" ? [] : [SHARED_PARTS]),
      ]
        .flatMap((folder) =>
          partFileNames(name, syntaxName).map((file) => byPath.get(segments(`${folder}/${file}`).join("/"))),
        )
        .find(Boolean);
      if (found && syntaxName === DATA_FILE) dataFiles.add(found.path);
      return found;
    };

  const base = options.base === undefined ? sharedFolder(Object.keys(files)) : segments(options.base);
  const prefix = base.map((segment) => `${segment}/`).join("");
  // A JSON file may be a tool prompt or a schema that a header names, so those come last, when that is known.
  const mayBeData = (path: string): boolean => /\.(?:json|ya?ml)$/i.test(path);
  const hasPrompty = Object.keys(files).some((path) => syntaxByExtension(path) === "prompty");
  const inOrder = [...byPath].sort(([left], [right]) => Number(mayBeData(left)) - Number(mayBeData(right)));
  const entries = inOrder.flatMap(([key, { path, text }]) => {
    const relative = key.startsWith(prefix) ? key.slice(prefix.length) : key;
    return isPartPath(relative) || dataFiles.has(path) || (hasPrompty && mayBeData(path))
      ? []
      : entryOf(promptOf(parsePrompt(text, path, options, { findPart: partFinder(path) })), relative);
  });
  const index = indexEntries(entries, throwProblem);
  return libraryOver(() => index);
}
