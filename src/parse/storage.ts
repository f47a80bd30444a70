import type { ReadOptions } from "./options.js";

/** Where prompt files are read from: the disk, a commit, or memory. */
export interface Storage {
  /** The path that a name stands for in a folder. */
  resolve(folder: string, name: string): string;
  /** The path with links resolved, or `undefined` if nothing is there. */
  realPath(path: string): string | undefined;
  /** The names of the folders in a folder, without links. */
  subfolders(folder: string): string[];
  read(path: string, options: ReadOptions): string;
}
