import { TextPromptsError, throwProblem } from "../errors/errors.js";
import type { FrontMatterCodec } from "../front-matter/codec.js";
import { type Header, parseHeader, TEXT_FIELDS, textFieldOf } from "../front-matter/parse-header.js";
import { toPlainData } from "../front-matter/plain-data.js";
import { type Fences, splitHeader } from "../front-matter/split-header.js";
import { cannotHold, writeFields } from "../front-matter/write-header.js";
import { stem } from "../text/path-names.js";
import { type Fields, sameData, withoutUndefined } from "../values/records.js";
import { detectSyntax } from "./choose-syntax.js";
import { engineNamed } from "./formats.js";
import { type PromptMeta, REQUIRED_FIELDS, readMeta } from "./meta.js";
import type { ParsedPrompt } from "./parse-prompt.js";
import { writeDeclarations } from "./read-declarations.js";
import { preambleOf } from "./read-document.js";

/** The options of `savePrompt`. */
export interface SaveOptions {
  /** The header's language. By default the one that the prompt was loaded in, else TOML. */
  format?: "toml" | "yaml" | undefined;
  /** Custom fences or header languages. */
  frontMatter?: FrontMatterCodec | undefined;
}

/** The header fields that stand for this metadata, as plain data. */
export function fieldsOf(meta: PromptMeta | null, path: string): Fields {
  const fields: Fields = {};
  for (const field of TEXT_FIELDS) {
    const value = meta?.[field] ?? ((REQUIRED_FIELDS as readonly string[]).includes(field) ? "" : undefined);
    if (value !== undefined) fields[field] = value;
  }
  const declared = withoutUndefined({
    variables: writeDeclarations(meta?.variables),
    flags: writeDeclarations(meta?.flags),
  });
  const clash = Object.keys(meta?.extras ?? {}).find(
    (key) => Object.hasOwn(declared, key) || Object.hasOwn(fields, key.toLowerCase()),
  );
  if (clash !== undefined) {
    throw new TextPromptsError(`Invalid metadata: the extra "${clash}" has the name of another field`, {
      code: "INVALID_METADATA",
      path,
      fix: "Rename the extra.",
    });
  }
  return toPlainData({ ...fields, ...meta?.extras, ...declared }, () => ({ path }));
}

/** `"text"`, `'text'`, or anything up to a comment. */
const ONE_LINE_VALUE = /(?:"(?:[^"\\\n]|\\.)*"|'(?:[^'\n]|'')*'|(?:(?![ \t]#).)*)/;
const LEADING_COMMENTS = /^(?:[ \t]*(?:#.*)?\n)*/;

/** The header that a file is to have. */
interface WantedHeader {
  readonly fields: Fields;
  readonly language: string;
  readonly syntaxName: string;
  readonly path: string;
  /** Where the prompt came from. */
  readonly loadedPath: string;
  readonly frontMatter: FrontMatterCodec | undefined;
}

/** The loaded header with only its changed text fields rewritten, so that comments and order stay. */
function patchTextFields(
  { block, language, fields: loaded }: Header,
  before: Fields,
  fields: Fields,
): string {
  const separator = language === "toml" ? " =" : ":";
  let { text } = block.source;
  let added = "";
  for (const field of [...TEXT_FIELDS, "syntax"]) {
    const key = Object.keys(loaded).find((candidate) => (textFieldOf(candidate) ?? candidate) === field);
    const unchanged = key !== undefined && loaded[key] !== null && before[field] === fields[field];
    if (fields[field] === undefined || unchanged) continue;

    const line = `${key ?? field}${separator} ${JSON.stringify(fields[field])}`;
    if (key)
      text = text.replace(new RegExp(`^${key}[ \\t]*[:=][ \\t]*${ONE_LINE_VALUE.source}`, "m"), () => line);
    else added += `${line}\n`;
  }
  // New fields go above the first one, where they cannot land inside a table.
  return text.replace(LEADING_COMMENTS, (comments) => comments + added);
}

function fenced([open, close]: Fences, languageName: string, text: string): string {
  return `${open}${languageName}\n${text}${close}\n`;
}

/** Comments that could not be read above the header of this file go below its first fence. */
function withPreamble(header: string, loaded: Header | undefined, path: string): string {
  const { preamble = "" } = loaded ?? {};
  const staysAbove = preambleOf(preamble + header, path) !== undefined;
  return staysAbove ? preamble + header : header.replace("\n", () => `\n${preamble}`);
}

/** Whether a written header parses, and passes `check`. */
function readsBack(written: string, wanted: WantedHeader, check: (header: Header) => boolean): boolean {
  const { path, frontMatter } = wanted;
  try {
    const block = splitHeader(written, path, frontMatter);
    return block?.end === written.length && check(parseHeader(block, { frontMatter }));
  } catch (error) {
    if (error instanceof TextPromptsError && error.code !== "LIMIT_EXCEEDED") return false;
    throw error;
  }
}

/** The header as it was loaded, if changing its text fields is enough. */
function keepLoaded(loaded: Header, wanted: WantedHeader): string | undefined {
  const { fields, language, syntaxName, path, frontMatter } = wanted;
  const fieldsIn = (header: Header): Fields => fieldsOf(readMeta(header, syntaxName, throwProblem), path);
  const isComplete = (header: Header): boolean => {
    const written = Object.keys(header.fields).filter((key) => header.fields[key] !== null);
    const present = written.map(textFieldOf);
    return REQUIRED_FIELDS.every((field) => present.includes(field));
  };

  const { opening, source } = loaded.block;
  const canPatch = language === "toml" || language === "yaml";
  const text = canPatch ? patchTextFields(loaded, fieldsIn(loaded), fields) : source.text;
  const written = fenced(frontMatter?.fences ?? opening.fences, opening.language, text);
  const fits = readsBack(
    written,
    wanted,
    (header) => isComplete(header) && sameData(fieldsIn(header), fields),
  );
  return fits ? written : undefined;
}

function writeAnew(wanted: WantedHeader): string {
  const { fields, language, frontMatter } = wanted;
  const implied = frontMatter?.language ?? (frontMatter?.handles(language) ? undefined : language);
  const text = writeFields(fields, language, frontMatter);
  const written = fenced(frontMatter?.fences ?? ["---", "---"], implied === language ? "" : language, text);
  if (readsBack(written, wanted, (header) => sameData(header.fields, fields))) return written;
  throw cannotHold(language, "this metadata unchanged");
}

/** The header of a format with keys of its own, as it was loaded. Only its text fields can be changed. */
function keepDialect(loaded: Header | undefined, wanted: WantedHeader, body: string): string {
  const { fields, language, syntaxName, path, frontMatter } = wanted;
  const before = fieldsOf(loaded ? readMeta(loaded, syntaxName, throwProblem) : null, path);
  const keys = Object.keys({ ...before, ...fields }).filter((key) => key !== "syntax");
  const changed = keys.filter((key) => !sameData(before[key], fields[key]));
  const refused = changed.find((key) => !textFieldOf(key));
  if (refused !== undefined || language !== (loaded?.language ?? language)) {
    const what = refused === undefined ? `in ${language}` : `with a changed "${refused}"`;
    throw new TextPromptsError(`A ${syntaxName} header cannot be saved ${what}`, {
      code: "CANNOT_CONVERT",
      path,
      fix: "Edit the file itself. Only title, description, version, author and created can be changed in code.",
    });
  }

  const written = loaded?.written ?? {};
  const patch = Object.fromEntries(changed.map((key) => [key, fields[key]]));
  // The title is the file's stem unless it is written.
  if (!before.title && patch.title === stem(wanted.loadedPath)) delete patch.title;
  if (syntaxName !== (written.syntax ?? detectSyntax(path, written, body))) patch.syntax = syntaxName;
  if (!loaded)
    return Object.keys(patch).length > 0
      ? `${writeAnew({ ...wanted, fields: patch, language: "yaml" })}\n`
      : "";

  const { opening } = loaded.block;
  const text = patchTextFields({ ...loaded, fields: written }, {}, patch);
  const header = fenced(frontMatter?.fences ?? opening.fences, opening.language, text);
  const isSame = Object.keys(patch).length === 0;
  if (!isSame && !readsBack(header, wanted, (read) => sameData(read.fields, { ...written, ...patch })))
    throw cannotHold(language, "this metadata unchanged");
  return `${withPreamble(header, loaded, path)}${body.startsWith("\n") ? "\n" : ""}`;
}

/** The file for a prompt. Each header is read back before it is accepted, so that nothing is lost unnoticed. */
export function serializePrompt(content: string | ParsedPrompt, path: string, options: SaveOptions): string {
  const { meta = null, body } = typeof content === "string" ? {} : content;
  const { frontMatter } = options;
  const loaded = body?.header?.isConverted ? undefined : body?.header;
  const language = options.format ?? frontMatter?.language ?? loaded?.language ?? "toml";

  const syntaxName = body?.syntax.name ?? "brace";
  const fields = fieldsOf(meta, path);
  const text = typeof content === "string" ? content : content.body.root.source.text;
  const loadedPath = typeof content === "string" ? path : content.path;
  const wanted = { fields, language, syntaxName, path, loadedPath, frontMatter };
  if (engineNamed(syntaxName)?.dialectOf) return keepDialect(loaded, wanted, text) + text;
  // The format's own tools would print a header, so a file that had none gets one only if there is something to say.
  const isBare = !loaded && sameData(meta, { title: stem(loadedPath) });
  if (isBare && engineNamed(syntaxName)?.headerStart && detectSyntax(path, {}, text) === syntaxName)
    return text;

  if (body && syntaxName !== (fields.syntax ?? detectSyntax(path, fields, text))) fields.syntax = syntaxName;
  const kept = loaded?.language === language ? keepLoaded(loaded, wanted) : undefined;
  return `${withPreamble(kept ?? writeAnew(wanted), loaded, path)}\n${text}`;
}
