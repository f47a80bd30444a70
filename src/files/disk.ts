import { readdirSync, realpathSync } from "node:fs";
import { resolve } from "node:path";
import type { Storage } from "../parse/storage.js";
import { readText } from "./read-text.js";

export const disk: Storage = {
  resolve,
  realPath(path) {
    try {
      return realpathSync.native(path);
    } catch {
      return undefined;
    }
  },
  subfolders(folder) {
    try {
      return readdirSync(folder, { withFileTypes: true }).flatMap((entry) =>
        entry.isDirectory() ? entry.name : [],
      );
    } catch {
      // A folder that cannot be listed holds no part, and the caller reports a part that is missing.
      return [];
    }
  },
  read: readText,
};
