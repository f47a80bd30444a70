// Writes the .vsix into the repository's root. The root's build must be there, and so must its tools.
import { execFileSync } from "node:child_process";
import { copyFileSync, mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { createVSIX } from "@vscode/vsce";
import { build } from "rolldown";
import license from "rollup-plugin-license";

const ROOT = "../..";
/** So that the extension's own copy reads every format. The tokenizer is left out for its size. */
const ENGINES = ["liquidjs", "handlebars", "@huggingface/jinja", "htmlparser2"];

/** Types, sources, maps, pictures, and npm's record of where each package came from. */
const NEVER_RUN = /\.(?:[cm]?ts|map|png)$|^\.package-lock\.json$/;

const readJson = (path) => JSON.parse(readFileSync(path, "utf8"));
const npm = (args, cwd) =>
  execFileSync(process.execPath, [process.env.npm_execpath, ...args], { cwd, encoding: "utf8" });

for (const folder of ["dist", "server"]) rmSync(folder, { recursive: true, force: true });
await build({
  input: "src/extension.ts",
  platform: "node",
  external: ["vscode"],
  plugins: [license({ thirdParty: { output: "dist/licenses.txt" } })],
  output: { file: "dist/extension.cjs", format: "cjs", minify: true },
});

mkdirSync("server");
writeFileSync("server/package.json", "{}");
const tarball = npm(["pack", "--ignore-scripts", "--silent", `../${ROOT}`], "server").trim();
const engines = ENGINES.map(
  (name) => `${name}@${readJson(`${ROOT}/node_modules/${name}/package.json`).version}`,
);
npm(
  [
    "install",
    "--prefer-offline",
    "--ignore-scripts",
    "--no-audit",
    "--no-bin-links",
    `./${tarball}`,
    ...engines,
  ],
  "server",
);
for (const file of readdirSync("server/node_modules", { recursive: true }))
  if (NEVER_RUN.test(file)) rmSync(`server/node_modules/${file}`, { recursive: true, force: true });

copyFileSync(`${ROOT}/LICENSE`, "LICENSE");
await createVSIX({
  packagePath: `${ROOT}/plainprompts-${readJson("package.json").version}.vsix`,
  dependencies: false,
  allowMissingRepository: true,
});
