import * as engine from "liquidjs";
import { type LiquidOptions, liquidSyntax } from "../syntaxes/liquid.js";
import type { Syntax } from "../template/template.js";

export type { LiquidOptions };

/** Liquid, for the `syntax` option. It needs no `eval`. */
export function liquid(options?: LiquidOptions): Syntax {
  return liquidSyntax(engine, options);
}
