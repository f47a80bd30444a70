import { TemplateError } from "../../errors/errors.js";
import { at } from "../../errors/source.js";
import { prepareValues } from "../../prompt/prepare-values.js";
import { stateOf } from "../../prompt/state.js";
import type { AnyPrompt } from "../../prompt/typed-prompt.js";
import { compile, formatBody } from "../../template/body.js";
import type { Escape, Template } from "../../template/template.js";
import { isRecord, withoutUndefined } from "../../values/records.js";
import { findOutsideReference } from "../schemas/schema-faults.js";
import { jsonEscape } from "./tool-escape.js";

/** A tool as a prompt defines it. */
export interface ToolDefinition {
  name: string;
  description?: string;
  parameters: { type: "object"; [keyword: string]: unknown };
}

const SHAPE_FIX = 'Write { "name": …, "description": …, "parameters": { "type": "object", … } }.';

const escapes = new WeakMap<Template, Escape>();

/** The tool that a prompt with a JSON body defines. */
export function toTool(prompt: AnyPrompt, values: unknown): ToolDefinition {
  const state = stateOf(prompt.prompt);
  const template = compile(state.body);
  const escapeValue = escapes.get(template) ?? jsonEscape(template);
  escapes.set(template, escapeValue);
  const prepared = prepareValues(state, { input: values, args: undefined, options: {} });
  const text = formatBody(state.body, prepared, undefined, {}, escapeValue);
  const fail = (problem: string, fix = SHAPE_FIX): never => {
    throw new TemplateError(
      `The tool definition ${problem}`,
      at({ source: state.body.root.source, offset: 0 }, fix),
    );
  };
  let json: unknown;
  try {
    json = JSON.parse(text);
  } catch {
    fail("is not valid JSON");
  }
  const definition = isRecord(json) && isRecord(json.function) ? json.function : json;
  if (!isRecord(definition) || typeof definition.name !== "string") return fail("has no name");
  const parameters = definition.parameters ??
    definition.input_schema ??
    definition.inputSchema ?? { type: "object", properties: {} };
  if (!isRecord(parameters) || parameters.type !== "object")
    return fail("has parameters that are no object schema");
  const outside = findOutsideReference(parameters);
  if (outside) fail(outside.problem, outside.fix);
  const { name, description, strict } = definition;
  return withoutUndefined({ name, description, parameters, strict }) as unknown as ToolDefinition;
}
