import engine from "handlebars";
import { type HandlebarsOptions, handlebarsSyntax } from "../syntaxes/handlebars.js";
import type { Syntax } from "../template/template.js";

export type { HandlebarsOptions };

/** Handlebars, for the `syntax` option. It compiles with `new Function`, so it does not run where `eval` is banned. */
export function handlebars(options?: HandlebarsOptions): Syntax {
  return handlebarsSyntax(engine, options);
}
