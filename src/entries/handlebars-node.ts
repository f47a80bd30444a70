import { requireLazily } from "../files/require-lazily.js";
import { handlebarsSyntax } from "../syntaxes/handlebars.js";
import type * as Portable from "./handlebars.js";

export const handlebars: typeof Portable.handlebars = (options) =>
  handlebarsSyntax(requireLazily("handlebars"), options);
