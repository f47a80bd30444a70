import { dirname } from "node:path";
import { runInSlices } from "../files/run-steps.js";
import type { Observer } from "../files/watch-folders.js";
import type { LintTarget } from "../lint/lint-file.js";
import { discoverPrompts } from "../loaders/discover-prompts.js";
import type { Scope } from "./scope.js";

async function findFiles(
  folders: readonly string[],
  recursive: boolean,
  observer?: Observer,
): Promise<string[]> {
  const found = await runInSlices(discoverPrompts(folders, { recursive, maxFiles: null }, observer));
  return found.flatMap(({ path, error }) => (error ? [] : path));
}

/** Finds the prompts of a workspace. It seldom searches the whole of it, and watches only where prompts are. */
export class PromptSearch {
  /** The other files with the extension of a prompt, as of the last search of the roots. */
  outsiders: string[] = [];
  /** A prompt in each folder that has had any, by that folder. */
  readonly #examples = new Map<string, string>();

  constructor(private readonly scope: Scope) {}

  async searchRoots(): Promise<void> {
    const paths = await findFiles(this.scope.roots, true);
    this.outsiders = paths.filter((path) => !this.#remember(path));
  }

  /** The prompts in the known folders and in those of the open files, which are given as they were opened. */
  async findTargets(open: readonly string[], observer: Observer): Promise<LintTarget[]> {
    const { scope } = this;
    const openPrompts = open.filter((path) => this.#remember(path));
    const trees = new Set(scope.folders);
    // Such as the folder of a lone `.prompt` file, below which the whole project may lie.
    const singleFolders = new Set<string>();
    for (const path of [...this.#examples.values(), ...openPrompts]) {
      const tree = scope.folderOf(path);
      if (tree === undefined) singleFolders.add(dirname(path));
      else trees.add(tree);
    }
    const found = [
      ...(await findFiles([...trees], true, observer)),
      ...(await findFiles([...singleFolders], false, observer)),
    ];
    const targets = [...found, ...openPrompts].flatMap((path) => scope.add(path) ?? []);
    return [...new Map(targets.map((target) => [target.path, target])).values()];
  }

  /** Tells whether a file is a prompt. One outside the roots is looked after only while it is open. */
  #remember(path: string): boolean {
    if (!this.scope.add(path)) return false;
    if (this.scope.rootOf(path)) this.#examples.set(this.scope.folderOf(path) ?? dirname(path), path);
    return true;
  }
}
