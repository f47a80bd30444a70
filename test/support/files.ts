import { mkdirSync, mkdtempSync, readFileSync, realpathSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { fileURLToPath } from "node:url";
import { afterAll } from "vitest";

export const repository = fileURLToPath(new URL("../..", import.meta.url));

const made = [];
afterAll(() => {
  for (const path of made) rmSync(path, { recursive: true, force: true });
});

/** A new folder with these files. Call the result with a relative path to get the absolute one. */
export function folder(files = {}) {
  const root = realpathSync(mkdtempSync(join(tmpdir(), "plainprompts-")));
  made.push(root);
  const at = (path = "") => join(root, path);
  at.read = (path) => readFileSync(at(path), "utf8");
  at.write = (more) => {
    for (const [path, content] of Object.entries(more)) {
      mkdirSync(dirname(at(path)), { recursive: true });
      writeFileSync(at(path), content);
    }
    return at;
  };
  return at.write(files);
}

export function fixture(name) {
  return JSON.parse(readFileSync(join(repository, "fixtures", name), "utf8"));
}
