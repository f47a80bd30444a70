import { flatten } from "../brace/flatten.js";
import { TemplateError, throwProblem } from "../errors/errors.js";
import { at } from "../errors/source.js";
import { jsonErrorOffset } from "../front-matter/parse-yaml.js";
import { type Body, compile } from "../template/body.js";
import type { Outline } from "../template/outline.js";

/** `{ "name": …, "parameters": … }`, as the whole body. */
function isToolDefinition(text: string): boolean {
  return (
    /^\s*\{+\s*["']?(?:name|description|parameters|type|function)["']?\s*:/.test(text) &&
    /\bname["']?\s*:/.test(text) &&
    /\b(?:parameters|input_schema|inputSchema)["']?\s*:\s*\{/.test(text) &&
    text.trimEnd().endsWith("}")
  );
}

/** The text with `0` for each value, and blanks for all other tags, so that offsets stay. Of a block, the first branch or none is left. */
function asJson({ text, spans }: Outline, escapes: readonly number[], keepsBlocks: boolean): string {
  const characters = text.split("");
  for (const offset of escapes) characters[offset] = " ";
  /** For each open block, where its part starts that is left out. */
  const cuts: Array<number | undefined> = [];
  for (const { kind, start, end } of spans) {
    characters.fill(" ", start, end);
    if (kind === "value") characters[start] = "0";
    if (kind === "open") cuts.push(keepsBlocks ? undefined : start);
    if (kind === "branch") cuts.push(cuts.pop() ?? start);
    if (kind === "close") characters.fill(" ", cuts.pop() ?? start, start);
  }
  // An escaped brace or a tag in a string has left blanks, which are harmless there.
  const json = characters.join("");
  // A block may print a comma only between two items.
  return spans.some(({ kind }) => kind === "open") ? json.replace(/,(?=\s*[\]}])/g, " ") : json;
}

/** Throws if a body is plainly a tool's definition, and cannot be JSON whatever its values are. */
export function checkToolJson(body: Body): void {
  const template = compile(body);
  if (!isToolDefinition(template.text)) return;
  const outline = template.outline();
  // What these print is not known here.
  if (outline.spans.some(({ kind }) => kind === "part" || kind === "raw" || kind === "moved")) return;
  const { escapes = [] } = body.syntax.name === "brace" ? flatten(body.root, throwProblem) : {};
  const [offset, without] = [true, false].map((keepsBlocks) =>
    jsonErrorOffset(asJson(outline, escapes, keepsBlocks)),
  );
  if (offset === undefined || without === undefined) return;
  const fix = "Keys and text need double quotes, and commas stand only between items.";
  throw new TemplateError("The tool definition is not valid JSON", at(outline.locate(offset), fix));
}
