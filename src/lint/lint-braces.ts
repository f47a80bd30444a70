import { MAX_FINDINGS } from "../errors/limits.js";
import { offsetFinder, type Source } from "../errors/source.js";
import { warningAt } from "../errors/warnings.js";
import { findCodeLines, withoutCodeSpans } from "../sections/code-lines.js";
import { type Body, compile } from "../template/body.js";
import { fixedWarnings } from "../template/check-call.js";
import { coveringDeclaration } from "../template/declarations.js";
import { type Outline, spanAt } from "../template/outline.js";
import { findSlips, type Slip, slipWarning } from "../template/slips.js";
import { firstFrom } from "../text/sorted-lists.js";
import { type LintProblem, warningProblem } from "./lint-problem.js";

const WORD = String.raw`[\p{L}_][\p{L}\p{M}\p{N}_.-]{0,60}`;
/** What is rarely anything but a slip, outside code. A call warns of more, since it knows the keys that it passes. */
const LIKELY_SLIP = new RegExp(
  [
    String.raw`^\{\{ ?${WORD} ?(?:\|[^}]*)?\}\}$`, // {{name}}, {{ name | upper }}
    String.raw`^\{ ?${WORD}(?: ${WORD}){0,3} ?\}$`, // { name }, {first name}
    String.raw`^\{${WORD}(?:![rsa]|\[[^\]]+\]|:%|\|\w+\})`, // {name!r}, {name[0]}, {name:%Y}, {name|upper}
    String.raw`^\{(?:%-? *|\{~?#)(?:if|unless|for|each) `, // {% if vip %}, {{#each docs}}
  ].join("|"),
  "u",
);
/** `{a|b}` lists choices, unless `b` is one of these. */
const CHOICES =
  /^\{[^|{]*\|(?!(?:upper|lower|title|capitalize|trim|json|tojson|join|length|default|upcase|downcase)\})/;

/** Doubled braces that belong to another language. */
const FOREIGN_BRACES = new RegExp(
  [
    String.raw`(?<=\$)\{\{(?: [^{}\n]*[.(]|(?:secrets|github|env|inputs|matrix|needs|steps|vars)\.)`, // ${{ secrets.KEY }}
    String.raw`(?<=\w=)\{\{(?!\s*")(?:\s*\.\.\.|\s*[\w-]+\s*[:,])`, // style={{ color: "red" }}
    String.raw`\{\{(?:-? ?\.\w|- | ?(?:range|template|define) )`, // {{ .Values.name }}
    String.raw`(?<!\{)\{\{(?=[^{}\n]{1,200}\}(?!\}))`, // {{1, 2}, {3, 4}}
  ].join("|"),
  "g",
);
/** `{{ message }}` or `{{#each items}}`, which in a code block is a sample of some template language. */
const TEMPLATE_SAMPLE = /\{\{(?: [a-z_$][^{}\n:"]{0,200} \}\}|[#>][ \w])/gi;

/** Tells where a file has code. */
interface CodeFinder {
  isFenced(offset: number): boolean;
  /** In a fenced block or a code span. */
  isCode(offset: number): boolean;
}

function codeFinder({ text }: Source): CodeFinder {
  const lines = text.split("\n");
  const fenced = findCodeLines(lines);
  const offsetOf = offsetFinder(text);
  const starts = lines.map((_, index) => offsetOf(index, 0));
  const prose = lines.map(withoutCodeSpans).join("\n");
  const isFenced = (offset: number): boolean => fenced[firstFrom(starts, offset + 1, Number) - 1] === true;
  return { isFenced, isCode: (offset) => isFenced(offset) || prose[offset] !== text[offset] };
}

/** Doubled braces that `format` would halve, although they are part of some code. */
function findForeignBraces(outline: Outline, source: Source, code: CodeFinder): number[] {
  const found = new Set<number>();
  for (const pattern of [FOREIGN_BRACES, TEMPLATE_SAMPLE]) {
    for (const { index } of outline.text.matchAll(pattern)) {
      const place = outline.locate(index);
      const applies = place.source === source && (pattern === FOREIGN_BRACES || code.isFenced(place.offset));
      if (applies && !spanAt(outline, index) && found.size < MAX_FINDINGS) found.add(place.offset);
    }
  }
  return [...found];
}

/** Braces in a prompt's own file that will not do what they seem to. */
export function lintBraces(body: Body): LintProblem[] {
  const { source, declarations } = body.root;
  const syntaxName = body.syntax.name;
  if (syntaxName === "plain" || body.header?.isConverted) return [];
  const template = compile(body);
  const code = codeFinder(source);
  const foreign = syntaxName === "brace" ? findForeignBraces(template.outline(), source, code) : [];

  const isLikely = ({ written, name, place, inLoop, isAlsoRead }: Slip): boolean => {
    // An escape beside the real placeholder is meant.
    if (isAlsoRead && written.startsWith("{{")) return false;
    if (!isAlsoRead && (inLoop || coveringDeclaration(declarations, name))) return true;
    // In an engine's file, doubled braces that are text were escaped on purpose.
    const isWrongHere =
      syntaxName === "brace" ? source.text[place.offset - 1] !== "$" : /^\{[^\s{]+\}$|^\{%/.test(written);
    return isWrongHere && LIKELY_SLIP.test(written) && !CHOICES.test(written) && !code.isCode(place.offset);
  };
  const fixed = fixedWarnings(template, syntaxName);
  const slips = new Map<number, Slip>();
  for (const slip of findSlips(template)) {
    const { offset } = slip.place;
    if (slip.place.source !== source || slips.has(offset) || foreign.includes(offset) || !isLikely(slip))
      continue;
    if (slips.set(offset, slip).size === MAX_FINDINGS) break;
  }

  const message = "These doubled braces look like code, and format would make them single";
  const fix =
    'Put the code between {raw} and {endraw}, or set syntax = "plain" in the header if the file has no placeholders.';
  const warnings = [
    ...fixed,
    ...Array.from(slips.values(), (slip) => slipWarning(slip, syntaxName)).filter(
      (slip) => !fixed.some(({ line, column }) => line === slip.line && column === slip.column),
    ),
    ...foreign.map((offset) => warningAt({ source, offset }, "foreign-braces", message, fix)),
  ];
  return warnings.map(warningProblem);
}
