import { lineEnd } from "../errors/source.js";

function indentEnd(text: string, start: number): number {
  let end = start;
  while (text[end] === " " || text[end] === "\t") end++;
  return end;
}

function commonIndent(text: string): string {
  let common: string | undefined;
  for (let start = 0; start < text.length && common !== ""; start = lineEnd(text, start) + 1) {
    const end = indentEnd(text, start);
    if (end === text.length || text[end] === "\n") continue;
    common ??= text.slice(start, end);
    let shared = 0;
    while (shared < common.length && common[shared] === text[start + shared]) shared++;
    common = common.slice(0, shared);
  }
  return common ?? "";
}

/** Removes the indentation common to all non-blank lines, and tells how wide it was. */
export function dedent(text: string): { text: string; indent: number } {
  const common = commonIndent(text);
  if (common === "") return { text, indent: 0 };
  const rest = text.startsWith(common) ? text.slice(common.length) : text;
  return { text: rest.split(`\n${common}`).join("\n"), indent: common.length };
}
