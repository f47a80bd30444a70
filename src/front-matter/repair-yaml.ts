/** A top-level value that YAML only accepts in quotes. */
interface UnquotedValue {
  readonly offset: number;
  /** The line as it should be written. */
  readonly quoted: string;
}

interface RepairedYaml {
  /** Has the same number of lines as the original. */
  readonly text: string;
  readonly unquoted: readonly UnquotedValue[];
}

const ENTRY = /^( *(?:- +)*)([^\s#:"'[{-][^:]*|"[^"]*"|'[^']*'):[ \t]+(\S.*)/s;

function indentOf(line: string): number {
  return line.trim() === "" ? Infinity : line.search(/[^ ]/);
}

/** The index of the first line after the value that starts on line `index`. */
function endOfIndented(lines: readonly string[], index: number, indent: number): number {
  let end = index + 1;
  while (end < lines.length && indentOf(lines[end] ?? "") > indent) end++;
  return end;
}

/** The same for a value in brackets or quotes, whatever the indentation of its lines. */
function endOfFlow(lines: readonly string[], index: number, first: string): number {
  let depth = 0;
  let quote = "";
  for (let end = index; end < lines.length; end++) {
    const line = end === index ? first : (lines[end] ?? "");
    for (let column = 0; column < line.length; column++) {
      const character = line.charAt(column);
      const startsWord = column === 0 || /[\s[{,:']/.test(line.charAt(column - 1));
      if (quote === '"' && character === "\\") column++;
      else if (quote) quote = character === quote ? "" : quote;
      else if (character === "#" && startsWord) break;
      else if ("\"'".includes(character) && startsWord) quote = character;
      else if ("[{".includes(character)) depth++;
      else if ("]}".includes(character)) depth--;
    }
    if (depth <= 0 && !quote) return end + 1;
  }
  return lines.length;
}

function needsQuotes(value: string, anchors: ReadonlySet<string>): boolean {
  if (value.startsWith("*")) return !anchors.has(value.slice(1));
  return /^[@`%]/.test(value) || (!/^[&!#]/.test(value) && /:(\s|$)/.test(value.split(/\s#/)[0] ?? ""));
}

/** Rewrites the almost-YAML of editors and agent tools: bare globs, inner colons, brackets at the margin. */
export function repairYaml(text: string): RepairedYaml {
  const lines = text.split("\n");
  const repaired = [...lines];
  const anchors = new Set(text.match(/(?<=\s&)[^\s,[\]{}]+/g));
  const unquoted: UnquotedValue[] = [];
  let offset = 0;
  for (let index = 0, end = 1; index < lines.length; index = end++) {
    const line = lines[index] ?? "";
    const [, lead = "", key, rest = ""] = ENTRY.exec(line) ?? [];
    if (/^[[{"']/.test(rest)) {
      end = endOfFlow(lines, index, rest);
      for (let next = index + 1; next < end; next++) {
        if (indentOf(lines[next] ?? "") === lead.length) repaired[next] = ` ${lines[next]}`;
      }
    } else if (/^[|>]/.test(rest)) {
      end = endOfIndented(lines, index, lead.length);
    } else if (key !== undefined && lead === "" && !/^[&!#]/.test(rest)) {
      end = endOfIndented(lines, index, 0);
      // In a value that its writer never meant as YAML, "#12" is text and only "# " starts a comment.
      const pieces = [rest, ...lines.slice(index + 1, end)].map((piece) =>
        piece.split(/\s#(?:\s|$)/)[0]?.trim(),
      );
      const value = pieces.filter(Boolean).join(" ");
      if (needsQuotes(value, anchors)) {
        const quoted = `${key}: ${JSON.stringify(value)}`;
        repaired.fill("", index, end)[index] = quoted;
        unquoted.push({ offset: offset + line.length - rest.length, quoted });
      }
    }
    for (let passed = index; passed < end; passed++) offset += (lines[passed] ?? "").length + 1;
  }
  return { text: repaired.join("\n"), unquoted };
}
