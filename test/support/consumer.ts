import { execFileSync } from "node:child_process";
import { mkdirSync, readdirSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { inject } from "vitest";
import { folder, repository } from "./files.js";
import { bin, run } from "./processes.js";

/** A project with the packed package unpacked into it, and every development dependency linked in. */
export function consumer(files = {}) {
  const at = folder({ "package.json": '{ "type": "module" }\n', ...files });
  mkdirSync(at("node_modules/plainprompts"), { recursive: true });
  execFileSync("tar", [
    "xzf",
    inject("tarball"),
    "--strip-components=1",
    "-C",
    at("node_modules/plainprompts"),
  ]);
  for (const name of readdirSync(join(repository, "node_modules"))) {
    if (!name.startsWith("."))
      symlinkSync(join(repository, "node_modules", name), at(`node_modules/${name}`));
  }
  return at;
}

/** What `tsc` says of a consumer's files: nothing, if they compile. */
export function typeErrors(at, options = {}) {
  const compilerOptions = {
    strict: true,
    noEmit: true,
    skipLibCheck: true,
    target: "es2022",
    module: "nodenext",
    types: ["node"],
    ...options,
  };
  at.write({ "tsconfig.json": JSON.stringify({ compilerOptions }) });
  const { status, stdout, stderr } = run(bin("tsc"), [], { cwd: at() });
  return status === 0 ? "" : stdout + stderr;
}
