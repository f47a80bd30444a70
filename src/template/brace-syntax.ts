import { firstFrom } from "../data/first-from.js";
import { type Report, throwProblem } from "../errors/errors.js";
import { assignSlots, usageOf } from "./assign-slots.js";
import { flatten } from "./flatten.js";
import { linkBlocks } from "./link-blocks.js";
import { type Escape, oversizedSpec, render } from "./render.js";
import { scan } from "./scan.js";
import { cutSteps, type Program } from "./steps.js";
import type { Fragment, Part, Syntax, Template } from "./template.js";

/** What a composer adds to brace syntax. */
export interface BraceOptions {
  /** `{run "file"}` is a tag. In a prompt it is text. */
  readonly runs?: boolean;
  readonly escapeValue?: Escape | undefined;
}

export function compileBraces(
  root: Part,
  report: Report,
  { runs, escapeValue }: BraceOptions = {},
): Template {
  const flat = flatten(root, report);
  const { text, locate } = flat;
  const tags = runs ? flat.tags : flat.tags.filter(({ kind }) => kind !== "run");
  const usage = usageOf(tags);
  const compile = (start: number, end: number, onProblem: Report): Program => {
    const [first, last] = [start, end].map((offset) => firstFrom(tags, offset, (tag) => tag.start));
    const steps = cutSteps(flat, tags.slice(first, last), start, end);
    const program = { steps, slots: assignSlots(steps, flat, usage, root.declarations), locate };
    if (usage.tested.size > 0) linkBlocks(program, root.declarations, onProblem);
    return program;
  };
  const fragment = (program: Program): Fragment => ({
    variables: program.slots.filter((slot) => slot.name === "" || !slot.needsArray),
    render: (values, args, options) => render(program, values, args, options, escapeValue),
  });

  const whole = compile(0, text.length, report);
  for (const { spec, slot, offset } of whole.steps) {
    const oversized = spec && !slot?.needsArray && oversizedSpec(spec, locate(offset));
    if (oversized) report(oversized);
  }
  return {
    text,
    ...fragment(whole),
    positional: whole.slots.some((slot) => slot.position !== -1),
    slice: (start, end) => fragment(compile(start, end, throwProblem)),
    locate,
  };
}

export const braceSyntax: Syntax = {
  name: "brace",
  findParts: ({ text }) =>
    text.includes("{include ")
      ? scan(text).tags.flatMap(({ kind, name, start }) =>
          kind === "include" ? [{ name, offset: start }] : [],
        )
      : [],
  compile: compileBraces,
};

export const plainSyntax: Syntax = {
  name: "plain",
  findParts: () => [],
  compile: (root, report) => compileBraces({ ...root, plain: true }, report),
};
