export { countTokens } from "../tokens/count-tokens.js";
export { type Fitted, fit } from "../tokens/fit.js";
export type { TokenCount } from "../tokens/meter.js";
export type { CountedMedia, CountOptions, DropRule, FitOptions } from "../tokens/options.js";
