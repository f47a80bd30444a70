import { existsSync, mkdirSync, readdirSync, readFileSync, symlinkSync } from "node:fs";
import { dirname, join } from "node:path";
import { lintPrompts } from "plainprompts";
import { expect, test } from "vitest";
import { codeBlocks } from "./support/code-blocks.js";
import { consumer, runTypeScript, typeErrors } from "./support/consumer.js";
import { repository } from "./support/files.js";
import { run } from "./support/processes.js";
import { RECIPES_PAGE } from "./support/recipes.js";

// CONTRIBUTING.md says what each kind of code block is checked for.
const pages = [
  "README.md",
  "CONTRIBUTING.md",
  ...readdirSync(join(repository, "docs"))
    .filter((name) => name.endsWith(".md"))
    .map((name) => `docs/${name}`),
];
const read = (path) => readFileSync(join(repository, path), "utf8");
const manifest = JSON.parse(read("package.json"));
const INSTALLABLE = [
  `./${manifest.name}-${manifest.version}.tgz`,
  ...Object.keys({ ...manifest.peerDependencies, ...manifest.devDependencies }),
];
/** An editor's configuration needs that editor. */
const EDITOR_LANGUAGES = ["lua", "toml"];
const at = consumer();
mkdirSync(at("bin"));
symlinkSync(at("node_modules/plainprompts/dist/cli.mjs"), at("bin/plainprompts"));
const identity = {
  GIT_AUTHOR_NAME: "Docs",
  GIT_AUTHOR_EMAIL: "docs@example.com",
  GIT_COMMITTER_NAME: "Docs",
  GIT_COMMITTER_EMAIL: "docs@example.com",
};
const env = {
  ...process.env,
  ...identity,
  GIT_CONFIG_GLOBAL: "/dev/null",
  PATH: `${at("bin")}:${process.env.PATH}`,
};

function withAssertions(code) {
  const checked = code.replace(/^( *)(.+);(?:\n *| )\/\/ => (.+)$/gm, "$1deepStrictEqual($2, $3);");
  expect(checked).not.toContain("// =>");
  return `${checked}import { deepStrictEqual } from "node:assert";\n`;
}

function shell(command, cwd) {
  return run("bash", ["-c", `exec 2>&1; ${command.replaceAll("npx plainprompts", "plainprompts")}`], {
    cwd,
    env,
  });
}

/** `.ci/run` runs the project's own scripts, so here they only have to exist. */
function checkNpm(command) {
  const [, verb, ...words] = command.split(" ");
  if (verb === "install") expect(INSTALLABLE).toEqual(expect.arrayContaining(words));
  else if (verb !== "ci") expect(manifest.scripts).toHaveProperty([verb === "run" ? words[0] : verb]);
}

const CHECKS = {
  ts(code, file, _cwd, info) {
    at.write({ [file]: withAssertions(code) });
    if (info.includes("stand-in"))
      runTypeScript(at(file), join(repository, "test/support/with-stand-in.mjs"));
    else if (!info.includes("no-run")) runTypeScript(at(file));
  },
  sh(code, _, cwd) {
    for (const command of code
      .trim()
      .split("\n")
      .flatMap((line) => line.replace(/ +# .*/, "").split(" && "))) {
      if (command.startsWith("npm ")) checkNpm(command);
      else expect(shell(command, cwd), command).toMatchObject({ status: 0 });
    }
  },
  console(code, _, cwd) {
    for (const [, command, printed] of code.matchAll(/^\$ (.*)\n((?:(?!\$ ).*\n)*)/gm))
      expect(shell(command, cwd).stdout).toBe(printed);
  },
};

test.each(pages)("the code in %s works", async (page) => {
  const text = read(page);
  const home = `pages/${page.replace(".md", "")}`;
  at.write({ [`${home}/package.json`]: '{ "type": "module" }\n' });
  // The recipes need their own tools, so test/targets runs them.
  for (const { language, info, title, code, index } of page === RECIPES_PAGE ? [] : codeBlocks(text)) {
    if (EDITOR_LANGUAGES.includes(language)) continue;
    if (!title || language === "ts") {
      CHECKS[language](code, `${home}/block-${index}.ts`, at(home), info);
      continue;
    }
    at.write({ [`${home}/${title}`]: code });
    const errors = (await lintPrompts(at(`${home}/${title}`))).filter(({ severity }) => severity === "error");
    expect(errors.length > 0, JSON.stringify(errors)).toBe(info.includes("broken"));
  }
});

test("the TypeScript in the docs compiles", () => {
  expect(readdirSync(at("pages/docs")).length).toBeGreaterThan(10);
  expect(typeErrors(at)).toBe("");
});

test("the README links every page", () => {
  expect(pages.slice(1).filter((page) => !read("README.md").includes(`(${page})`))).toEqual([]);
});

/** The ids that GitHub gives to the headings of a page. */
function anchors(path) {
  const headings = readFileSync(path, "utf8").matchAll(/^#+ (.+)$/gm);
  return Array.from(headings, ([, heading]) =>
    heading
      .toLowerCase()
      .replace(/[^\w -]/g, "")
      .replaceAll(" ", "-"),
  );
}

test.each(pages)("the links of %s work in the installed package", (page) => {
  const installedPage = at(`node_modules/plainprompts/${page}`);
  const prose = readFileSync(installedPage, "utf8").replace(/^```[\s\S]*?^```|`[^`\n]*`/gm, "");
  const links = Array.from(prose.matchAll(/\]\((?!https?:)([^)]+)\)/g), ([, link]) => link);
  const broken = links.filter((link) => {
    const [file, anchor] = link.split("#");
    const target = file ? join(dirname(installedPage), file) : installedPage;
    return !existsSync(target) || (anchor && !anchors(target).includes(anchor));
  });
  expect(broken).toEqual([]);
});
