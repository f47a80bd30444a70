import { editHeader } from "../front-matter/edit-header.js";
import type { Occurrence } from "../lint/analyse.js";
import type { Problem, SavedFile } from "../lint/saved-file.js";
import { tryCall } from "../lint/try-call.js";
import { engineNamed } from "../parse/formats.js";
import type { TextRange } from "../text/sorted-lists.js";
import { rootOf } from "../values/read-value.js";
import { type Fields, isRecord } from "../values/records.js";
import { type FileEdit, type Files, isVariable, type PromptFile } from "./prompt-file.js";

export interface QuickFix {
  readonly title: string;
  readonly problem: Problem;
  readonly edit: FileEdit;
  readonly isPreferred: boolean;
}

type Lines = Pick<Problem, "line" | "column" | "endLine" | "endColumn">;

function rangeOf(saved: SavedFile, { line, column, endLine, endColumn }: Lines): TextRange {
  return {
    start: saved.lineRange(line).start + column - 1,
    end: saved.lineRange(endLine).start + endColumn - 1,
  };
}

/** The one edit that makes `before` into `after`, where `before` starts at `start` in the file. */
function differenceOf(path: string, start: number, before: string, after: string): FileEdit {
  const shortest = Math.min(before.length, after.length);
  let same = 0;
  while (same < shortest && before[same] === after[same]) same++;
  let sameAtEnd = 0;
  while (same + sameAtEnd < shortest && before.at(-1 - sameAtEnd) === after.at(-1 - sameAtEnd)) sameAtEnd++;
  return {
    path,
    start: start + same,
    end: start + before.length - sameAtEnd,
    text: after.slice(same, after.length - sameAtEnd),
  };
}

/** The declaration has no type, so the prompt takes the same values as before. */
function declare({ path, body, saved }: PromptFile, { name, refersTo }: Occurrence): FileEdit | undefined {
  const header = body?.header;
  if (!header || header.written) return undefined;
  const { variablesKey = "variables" } = engineNamed(body.syntax.name) ?? {};
  const key =
    refersTo === "flag" && !name.includes(".")
      ? "flags"
      : variablesKey in header.fields
        ? variablesKey
        : "variables";
  const declared = header.fields[key];
  const more = Array.isArray(declared)
    ? [...declared, rootOf(name)]
    : { ...(isRecord(declared) && declared), [rootOf(name)]: {} };
  const edited = tryCall(path, () => editHeader(header, { ...header.fields, [key]: more } as Fields)).result;
  if (edited === undefined) return undefined;

  const { source } = header.block;
  const { start, end } = saved.rangeOf(source, { start: 0, end: source.text.length });
  const before = saved.text.slice(start, end);
  return differenceOf(
    path,
    start,
    before,
    before.includes("\r\n") ? edited.replaceAll("\n", "\r\n") : edited,
  );
}

function declarationFix(file: PromptFile, problem: Problem, files: Files): QuickFix[] {
  const { start, end } = rangeOf(file.saved, problem);
  const use = file.occurrences.find((each) => isVariable(each) && start <= each.start && each.end <= end);
  const edit = use && problem.rule === "undeclared-variable" ? declare(file, use) : undefined;
  if (!use || !edit) return [];
  // A header's anchors or layout may make an edit mean something else, so it is offered only if it helps.
  const errorsIn = ({ problems }: PromptFile): number =>
    problems.filter(({ severity }) => severity === "error").length;
  const edited = files.after([edit]).fileAt(file.path);
  const helps =
    edited.declarations.length === file.declarations.length + 1 && errorsIn(edited) < errorsIn(file);
  return helps
    ? [{ title: `Declare "${rootOf(use.name)}" in the header`, problem, edit, isPreferred: !problem.edit }]
    : [];
}

/** The certain fixes for the problems that touch a range. */
export function quickFixesIn(file: PromptFile, range: TextRange, files: Files): QuickFix[] {
  const { path, saved } = file;
  return file.problems.flatMap((problem) => {
    const { start, end } = rangeOf(saved, problem);
    if (problem.path !== path || end < range.start || start > range.end) return [];
    const { edit } = problem;
    const certain = edit && {
      title: `Change to ${edit.text}`,
      problem,
      edit: { path, ...rangeOf(saved, edit), text: edit.text },
      isPreferred: true,
    };
    return [...(certain ? [certain] : []), ...declarationFix(file, problem, files)];
  });
}
