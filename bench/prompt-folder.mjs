import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { PROSE } from "./measure.mjs";

const HEADERS = {
  yaml: (n) =>
    `title: Prompt ${n}\ndescription: Answers a question of kind ${n}\nversion: "1.${n}.0"\nauthor: Support\ntags: [support, email]\n`,
  toml: (n) =>
    `title = "Prompt ${n}"\ndescription = "Answers a question of kind ${n}"\nversion = "1.${n}.0"\nauthor = "Support"\ntags = ["support", "email"]\n`,
};

/** A folder of 2 KB prompts, which is removed when the process ends. */
export function promptFolder(count, language) {
  const folder = mkdtempSync(join(tmpdir(), "plainprompts-bench-"));
  process.on("exit", () => rmSync(folder, { recursive: true }));
  for (let n = 0; n < count; n++) {
    const name = `prompt-${String(n).padStart(5, "0")}.txt`;
    writeFileSync(
      join(folder, name),
      `---\n${HEADERS[language](n)}---\nHelp {name} with {topic${n}}.\n${`${PROSE}\n`.repeat(19)}`,
    );
  }
  return folder;
}
