import { mkdir, writeFile } from "node:fs/promises";
import { dirname, resolve } from "node:path";
import { TextPromptsError } from "../errors/errors.js";
import { errorCode } from "../files/read-text.js";
import { isInside } from "../files/to-path.js";
import { writeFailure } from "../files/write-atomic.js";
import { writeFields } from "../front-matter/write-header.js";
import { formatsOf, promptExtensions } from "../parse/formats.js";
import { isPromptFile } from "../parse/part-names.js";
import { extension, stem } from "../text/path-names.js";

function starterText(path: string, partial: boolean): string {
  if (partial) return "Text that several prompts share.\n";
  const fields = {
    title: stem(path),
    description: "What this prompt is for",
    version: "1.0.0",
    variables: { topic: { type: "string", description: "What to write about" } },
  };
  const isEngine = formatsOf(path).length > 0;
  return `---\n${writeFields(fields, isEngine ? "yaml" : "toml")}---\n\nWrite about ${isEngine ? "{{ topic }}" : "{topic}"}.\n`;
}

/** Writes a starter prompt or part, and returns its path. It never overwrites. */
export async function createPromptFile(
  name: string,
  { out = "prompts", partial = false }: { out?: string; partial?: boolean },
): Promise<string> {
  const folder = resolve(out, partial ? "partials" : ".");
  const path = resolve(folder, promptExtensions().includes(extension(name)) ? name : `${name}.txt`);
  if (!isInside(folder, path) || !isPromptFile(path)) {
    throw new TextPromptsError(`Invalid name "${name}"`, {
      fix: "Use a name such as greeting or agents/reviewer, and --out for another folder.",
    });
  }
  try {
    await mkdir(dirname(path), { recursive: true });
    await writeFile(path, starterText(path, partial), { flag: "wx" });
    return path;
  } catch (error) {
    if (errorCode(error) !== "EEXIST") throw writeFailure(path, error);
    throw new TextPromptsError(`${path} already exists`, {
      code: "FILE_UNWRITABLE",
      path,
      fix: "Choose another name.",
    });
  }
}
