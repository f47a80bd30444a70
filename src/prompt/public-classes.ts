import { braceSyntax } from "../template/brace-syntax.js";
import { Prompt as PromptClass } from "./prompt.js";
import { defaults, PromptString as PromptStringClass } from "./prompt-string.js";

// The classes do not import brace syntax, so that a bundle of embedded prompts holds only the features
// that they use. Code that makes a prompt from bare text takes the classes from here.

function withBraceSyntax<Class>(target: Class): Class {
  defaults.syntax = braceSyntax;
  return target;
}

export const Prompt: typeof PromptClass = /* @__PURE__ */ withBraceSyntax(PromptClass);
export type Prompt = PromptClass;

/**
 * Text with placeholders, which `format` checks and fills.
 *
 * @example new PromptString("Hello {name}").format({ name: "Ada" });
 */
export const PromptString: typeof PromptStringClass = /* @__PURE__ */ withBraceSyntax(PromptStringClass);
export type PromptString = PromptStringClass;
