import { TextPromptsError } from "../errors/errors.js";
import { MAX_BYTES, readLimit } from "../errors/limits.js";
import { suggest } from "../errors/nearest.js";
import { type Place, wholeSource } from "../errors/source.js";
import { type Listener, type WarningHandler, warningAt } from "../errors/warnings.js";
import { toAbsolutePath } from "../files/to-path.js";
import type { Field } from "../front-matter/field.js";
import { invalidHeader } from "../front-matter/header-errors.js";
import { dataFileReader } from "../parse/data-files.js";
import { homeAndRoot } from "../parse/find-part.js";
import type { LoadPromptOptions } from "../parse/options.js";
import type { ParsedPrompt } from "../parse/parse-prompt.js";
import type { FindPart } from "../parse/resolve-parts.js";
import type { Storage } from "../parse/storage.js";
import { type Fields, isRecord } from "../values/records.js";
import { mapReferences, readMedia, requireAllowed } from "./media-files.js";
import { parseValues } from "./parse-values.js";
import { samplesPathOf } from "./samples-files.js";

export interface Sample {
  readonly name: string;
  readonly values: Fields;
  /** With each `{ file }` as it is written. */
  readonly written: Fields;
  /** What each `{ file }` in its file stands for, by the JSON of that. */
  readonly files: ReadonlyMap<string, unknown>;
  /** It is in the header of another format, whose own tools let it lack values. */
  readonly isInHeader: boolean;
  /** One of its files could not be read, and is left out. */
  readonly isBroken: boolean;
}

export interface SampleContext {
  readonly storage: Storage;
  readonly options: LoadPromptOptions;
  readonly findPart: FindPart;
  readonly listener: Listener;
  /** Hears why a sample in the header cannot be read. The prompt works without it, so that is never an error. */
  readonly onUnread: WarningHandler;
}

const SHAPE_FIX = 'Write a name such as "first try:" on a line of its own, and indent the values below it.';

/** What `read` gives, or `undefined` once its error is reported. */
function attempt<Result>(read: () => Result, { report }: Listener): Result | undefined {
  try {
    return read();
  } catch (error) {
    if (!(error instanceof TextPromptsError)) throw error;
    report(error);
    return undefined;
  }
}

function samplesInFile(promptPath: string, { storage, options, listener }: SampleContext): Sample[] {
  const path = samplesPathOf(promptPath);
  const real = storage.realPath(path);
  if (real === undefined) return [];
  const given = options.root === undefined ? undefined : toAbsolutePath(options.root);
  const places = { storage, ...homeAndRoot(storage, path, { root: given }) };
  // A link must not bring in a file from elsewhere.
  if (real !== path) {
    const { root } = homeAndRoot(storage, promptPath, { root: given });
    requireAllowed({ ...places, root }, real, path, { source: wholeSource(path, ""), offset: 0 });
  }

  const { value, source, top } = parseValues(storage.read(path, options), path, "samples", listener.warn);
  const placeOf = (field: Field | undefined): Place => ({ source, offset: field?.key.start ?? 0 });
  if (value != null && !isRecord(value)) throw invalidHeader("they have no names", placeOf(top), SHAPE_FIX);

  const files = new Map<string, unknown>();
  return Object.entries(value ?? {}).flatMap(([name, given]) => {
    const field = top.children.get(name);
    const written: unknown = given ?? {};
    if (!isRecord(written)) {
      listener.report(invalidHeader(`"${name}" is not a table of values`, placeOf(field), SHAPE_FIX));
      return [];
    }
    let isBroken = false;
    // Each value by itself, since a sample whose only value is called `file` is no reference.
    const entries = Object.entries(written).map(([key, item]) => [
      key,
      mapReferences(item, field?.children.get(key) ?? field, (reference, holder) => {
        const place = placeOf(holder?.children.get("file") ?? holder);
        const key = JSON.stringify(reference);
        const media = files.get(key) ?? attempt(() => readMedia(reference, place, places, options), listener);
        if (media === undefined) isBroken = true;
        else files.set(key, media);
        return media;
      }),
    ]);
    return { name, values: Object.fromEntries(entries), written, files, isInHeader: false, isBroken };
  });
}

function samplesInHeader({ body }: ParsedPrompt, { options, findPart, listener }: SampleContext): Sample[] {
  const { header, syntax } = body;
  if (!header?.written) return [];
  const readData = dataFileReader(options, findPart, readLimit("maxBytes", options.maxBytes, MAX_BYTES));
  const found = syntax.headerDialect?.()?.readSamples?.(header.written, {
    ...listener,
    header,
    source: header.block.source,
    readFile: (name, from) => readData(name, from).text,
  });
  return Object.entries(found ?? {}).map(([name, values]) => ({
    name,
    values,
    written: values,
    files: new Map(),
    isInHeader: true,
    isBroken: false,
  }));
}

/** The samples in the file beside a prompt, and then those in its header. */
export function readSamples(parsed: ParsedPrompt, context: SampleContext): Sample[] {
  const { listener, onUnread } = context;
  const inFile = attempt(() => samplesInFile(parsed.path, context), listener) ?? [];
  const lenient: Listener = {
    warn: onUnread,
    report: (error) => onUnread(warningAt(error, "invalid-sample", error.reason, error.fix ?? "")),
  };
  const inHeader = attempt(() => samplesInHeader(parsed, { ...context, listener: lenient }), lenient) ?? [];
  return [...inFile, ...inHeader.filter(({ name }) => !inFile.some((sample) => sample.name === name))];
}

export function unknownSample(name: string, known: readonly string[], promptPath: string): TextPromptsError {
  return new TextPromptsError(`Unknown sample "${name}"`, {
    code: "NOT_FOUND",
    path: promptPath,
    fix: known.length > 0 ? suggest(name, known) : `Write it in ${samplesPathOf(promptPath)}.`,
  });
}
