import { requireLazily } from "../files/require-lazily.js";
import { liquidSyntax } from "../syntaxes/liquid.js";
import type * as Portable from "./liquid.js";

export const liquid: typeof Portable.liquid = (options) => liquidSyntax(requireLazily("liquidjs"), options);
