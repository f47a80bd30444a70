/** For each line, whether it belongs to a fenced code block, the fences included. */
export function findCodeLines(lines: readonly string[]): boolean[] {
  let open = "";
  return lines.map((line) => {
    const [, fence = "", rest = ""] = /^[ \t]*(`{3,}|~{3,})(.*)/.exec(line) ?? [];
    if (open === "") {
      if (!(fence.startsWith("`") && rest.includes("`"))) open = fence;
      return open !== "";
    }
    if (fence.startsWith(open) && rest.trim() === "") open = "";
    return true;
  });
}

/** The line with its `code spans` blanked out, so that columns stay. */
export function withoutCodeSpans(line: string): string {
  return line.includes("`") ? line.replace(/`[^`]+`/g, (span) => " ".repeat(span.length)) : line;
}
