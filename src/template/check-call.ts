import { MAX_FINDINGS } from "../errors/limits.js";
import { type Warning, warn, warnRepeatedly } from "../errors/warnings.js";
import { readFlag, readKey, rootOf } from "../values/read-value.js";
import type { Fields } from "../values/records.js";
import type { Declarations } from "./declarations.js";
import { dollarSignCheck } from "./dollar-signs.js";
import { findForeignTags } from "./foreign-tags.js";
import { nearKeyCheck, passedKeys } from "./near-keys.js";
import { findSlips, type Slip, slipWarning } from "./slips.js";
import type { Template } from "./template.js";

/** Gives the warnings of one call to `format` or `messages`. */
export type CheckCall = (values: Fields, args: readonly unknown[] | undefined) => void;

/** A body with more names in text braces than this is data, and keeping them all would only fill the memory. */
const MOST_SLIPS = 50_000;
const NOTHING_TO_CHECK: CheckCall = () => {};

/** What is doubtful about a template, whatever the values. */
export function fixedWarnings(template: Template, syntaxName: string): Warning[] {
  return [...(template.warnings ?? []), ...findForeignTags(template, syntaxName)];
}

/** All the searching is done here, once, so that a prompt with nothing doubtful in it pays nothing on each call. */
export function createCallCheck(
  template: Template,
  syntaxName: string,
  declarations: Declarations | undefined,
): CheckCall {
  const always = fixedWarnings(template, syntaxName);
  const slipsByKey = new Map<string, Map<string, Slip>>();
  let count = 0;
  for (const slip of findSlips(template)) {
    if (++count > MOST_SLIPS) break;
    if (slip.isAlsoRead) continue;
    if (slip.inLoop && always.length < MAX_FINDINGS) always.push(slipWarning(slip, syntaxName));
    // The caller's key may be `user` or `user.name`.
    for (const key of slip.inLoop ? [] : new Set([slip.name, rootOf(slip.name)])) {
      const byName = slipsByKey.get(key) ?? new Map<string, Slip>();
      if (!byName.has(slip.name)) slipsByKey.set(key, byName.set(slip.name, slip));
    }
  }
  const checkKeys = nearKeyCheck(template, declarations);
  const checkDollars = syntaxName === "brace" ? dollarSignCheck(template) : undefined;
  if (always.length === 0 && slipsByKey.size === 0 && !checkKeys && !checkDollars) return NOTHING_TO_CHECK;

  return (values, args) => {
    for (const warning of always) warn(warning);
    checkKeys?.(values);
    checkDollars?.(values);
    for (const key of slipsByKey.size > 0 ? passedKeys(values, args) : []) {
      for (const slip of slipsByKey.get(key.normalize())?.values() ?? []) {
        const passed = args && key in args ? args[Number(key)] : readFlag(values, key);
        // In brace syntax, a key that spells the inside of single braces fills them.
        const filled =
          syntaxName === "brace" &&
          slip.written.startsWith(`{${slip.inside}}`) &&
          readKey(values, slip.inside) != null;
        if (passed !== undefined && !filled)
          warnRepeatedly(template, slip.name, () => slipWarning(slip, syntaxName));
      }
    }
  };
}
