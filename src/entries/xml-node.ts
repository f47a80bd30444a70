import { requireLazily } from "../files/require-lazily.js";
import { parseOnePrompt } from "../syntaxes/from-xml.js";
import type * as Portable from "./xml.js";

export { toXml } from "../syntaxes/to-xml.js";

export const fromXml: typeof Portable.fromXml = (xml, options) =>
  parseOnePrompt(requireLazily("htmlparser2"), xml, options);
