import type { Field } from "../front-matter/field.js";
import { findUses, type Use } from "../lint/find-names.js";
import { tryCall } from "../lint/try-call.js";
import { conversationOf } from "../messages/render-messages.js";
import { parseValues } from "../samples/parse-values.js";
import { samplesPathOf } from "../samples/samples-files.js";
import { allParts } from "../template/template.js";
import { escapePattern } from "../text/escape-pattern.js";
import { rootOf } from "../values/read-value.js";
import type { FileRange, Files, PromptFile } from "./prompt-file.js";

/** Where a variable's own name is written: the `user` of `user.name`. */
export interface Site extends FileRange {
  readonly kind: "declaration" | "use" | "sample";
}

/** Composed and decomposed Unicode are one name. */
export function isPathOf(name: string, variable: string): boolean {
  return rootOf(name).normalize() === variable.normalize();
}

/** The uses in a prompt and its parts. A `<messages>` tag that is only text in a message is none. */
export function usesOf({ path, body, meta }: PromptFile): Use[] {
  if (!body) return [];
  const edits = tryCall(path, () => conversationOf(body, meta ?? null).plan.edits).result;
  const places = [...(edits?.values() ?? [])].flat().flatMap(({ mark }) => (mark?.reads ? mark.place : []));
  return findUses(body).filter(
    ({ tag: { source, offset } }) =>
      source.text[offset] !== "<" ||
      !edits ||
      places.some((place) => place.source === source && place.offset === offset),
  );
}

/** The file, and the parts of it that have a header or tags. */
export function withParts(file: PromptFile, files: Files): PromptFile[] {
  const parts = file.body ? allParts(file.body.root).filter(({ isText }) => !isText) : [];
  const paths = new Set(
    parts.map(({ source }) => source.path).filter((path) => files.storage.realPath(path)),
  );
  return Array.from(paths.add(file.path), (path) => files.fileAt(path));
}

/** TOML repeats a table's key in `tone.type = …` and `[variables.tone.more]`, and a header knows only its first place. */
function repeatedKeys({ path, body, saved }: PromptFile, variable: string): Site[] {
  if (body?.header?.language !== "toml") return [];
  const { source } = body.header.block;
  const key = new RegExp(
    `(?<=^[ \\t]*(?:\\[*(?:variables|flags)\\.)?"?)${escapePattern(variable)}(?="?\\.)`,
    "gm",
  );
  return Array.from(source.text.matchAll(key), ({ index }) => ({
    path,
    kind: "declaration",
    ...saved.rangeOf(source, { start: index, end: index + variable.length }),
  }));
}

export function declarationSites(file: PromptFile, variable: string): Site[] {
  const sites = file.declarations.flatMap(({ name, range }): Site[] =>
    range && isPathOf(name, variable)
      ? [{ path: file.path, kind: "declaration", start: range.start, end: range.start + rootOf(name).length }]
      : [],
  );
  return sites.length > 0 ? [...sites, ...repeatedKeys(file, variable)] : [];
}

function useSites(file: PromptFile, variable: string, files: Files): Site[] {
  return usesOf(file).flatMap(({ name, written, inLoop }): Site[] => {
    if (inLoop || !written || !isPathOf(name, variable)) return [];
    const { source, offset } = written;
    const range = files
      .savedAt(source.path)
      .rangeOf(source, { start: offset, end: offset + rootOf(name).length });
    return [{ path: source.path, kind: "use", ...range }];
  });
}

function sampleSites({ path: promptPath }: PromptFile, variable: string, files: Files): Site[] {
  const path = files.storage.realPath(samplesPathOf(promptPath));
  if (path === undefined) return [];
  const saved = files.savedAt(path);
  const { result } = tryCall(path, () => parseValues(saved.text, path, "samples", () => {}));
  if (!result) return [];
  const tables = [...result.top.children.values()].flatMap((sample): Field[] => [
    sample,
    ...[sample.children.get("flags") ?? []].flat(),
  ]);
  return tables.flatMap(({ children }) =>
    [...children].flatMap(([name, { key }]): Site[] => {
      const range = { start: key.start, end: key.start + rootOf(name).length };
      return isPathOf(name, variable)
        ? [{ path, kind: "sample", ...saved.rangeOf(result.source, range) }]
        : [];
    }),
  );
}

/** The prompts that share a variable with this file, through parts that mention it, and all its places in them. */
export function findVariable(
  start: PromptFile,
  variable: string,
  files: Files,
): { prompts: PromptFile[]; sites: Site[] } {
  const prompts = new Set([start]);
  const sites = new Map<string, Site>();
  const followed = new Set<string>();
  for (const prompt of prompts) {
    const inPrompt = [
      ...withParts(prompt, files).flatMap((file) => declarationSites(file, variable)),
      ...useSites(prompt, variable, files),
    ];
    for (const site of [...inPrompt, ...sampleSites(prompt, variable, files)])
      sites.set(`${site.start} ${site.path}`, site);
    for (const { path } of inPrompt) {
      if (followed.has(path)) continue;
      followed.add(path);
      for (const user of files.usersOf(path)) prompts.add(files.fileAt(user));
    }
  }
  return { prompts: [...prompts], sites: [...sites.values()] };
}
