import { MAX_FINDINGS } from "../errors/limits.js";
import { type Body, compile } from "../template/body.js";
import { isOrdinaryText } from "../template/outline.js";
import { codeFinder } from "../text/code-lines.js";
import { overlapsAny } from "../text/sorted-lists.js";
import { findMessages } from "./find-structure.js";
import { type LintProblem, problemAt } from "./lint-problem.js";

const COMMENT = /<!--(?:(?!<!--).){0,2000}?-->/gs;

/** An XML comment is dropped between two messages, so its writer may well think that it is dropped inside one too. */
export function lintComments(body: Body): LintProblem[] {
  const { source } = body.root;
  const messages = source.text.includes("<!--") ? findMessages(body) : [];
  if (messages.length === 0) return [];
  const outline = compile(body).outline();
  const codeAt = codeFinder(source.text);
  const tag =
    body.syntax.name === "brace" ? "{comment}…{endcomment}" : `the comment tag of ${body.syntax.name}`;
  const fix = `To keep it from the model, use ${tag}. If it is meant as text, put it in a raw block.`;

  const problems: LintProblem[] = [];
  for (const { 0: comment, index } of outline.text.matchAll(COMMENT)) {
    const { source: holder, offset } = outline.locate(index);
    if (holder !== source || !isOrdinaryText(outline, index) || codeAt(offset)) continue;
    if (!overlapsAny(messages, { start: offset, end: offset + 1 })) continue;
    const stretch = { source, offset, end: Math.min(offset + comment.length, source.text.length) };
    const message = "This comment is inside a message, and is sent with it";
    if (problems.push(problemAt(stretch, "warning", "sent-comment", message, fix)) === MAX_FINDINGS) break;
  }
  return problems;
}
