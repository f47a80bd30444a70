import { TextPromptsError } from "../errors/errors.js";
import { limitExceeded, MAX_BYTES, MAX_DEPTH, MAX_FINDINGS, MAX_HEADER_BYTES } from "../errors/limits.js";
import { type Source, wholeSource } from "../errors/source.js";
import { type WarningHandler, warningAt } from "../errors/warnings.js";
import { findCutText } from "../front-matter/cut-text.js";
import { createField, type Field, fieldsBelow } from "../front-matter/field.js";
import { normalizeText } from "../front-matter/normalize-text.js";
import { parseYaml } from "../front-matter/parse-yaml.js";
import { toPlainData } from "../front-matter/plain-data.js";

/** Values that a person has written in YAML, and where each one is. */
export interface WrittenValues {
  readonly value: unknown;
  readonly source: Source;
  readonly top: Field;
}

function expandAliases(value: unknown, path: string): unknown {
  try {
    return toPlainData({ value }, () => ({})).value;
  } catch (error) {
    if (!(error instanceof TextPromptsError)) throw error;
    throw limitExceeded("values", `${MAX_HEADER_BYTES} bytes and ${MAX_DEPTH} levels`, {
      path,
      fix: "Shorten them. An alias counts at its expanded size. In a samples file, name an image as { file: name }.",
    });
  }
}

function warnOfCutText({ source, top }: WrittenValues, warn: WarningHandler): void {
  const cuts = fieldsBelow(top).flatMap(([, field]) => findCutText(source.text, field, false) ?? []);
  for (const { start } of cuts.slice(0, MAX_FINDINGS)) {
    const message = "YAML takes the rest of this line for a comment, so the value ends before it";
    warn(warningAt({ source, offset: start }, "cut-text", message, "Put the whole text in quotes."));
  }
}

/** Reads YAML by the rules of a header. `label` says in errors what the text is. */
export function parseValues(text: string, path: string, label: string, warn: WarningHandler): WrittenValues {
  const source = { ...wholeSource(path, normalizeText(text, path, MAX_BYTES)), label };
  const { value, locate } = parseYaml(source, { warn });
  if (value == null) return { value, source, top: createField() };
  const written = { value: expandAliases(value, path), source, top: locate() };
  warnOfCutText(written, warn);
  return written;
}
