import { type FSWatcher, watch } from "node:fs";
import { dirname } from "node:path";
import type { Report } from "../errors/errors.js";
import { errorCode, readFailure, statOf } from "./read-text.js";
import { disk, type Storage } from "./storage.js";

export interface Watcher {
  close(): void;
}

/** What a reload looks at, so that those folders can be watched. */
export interface Observer {
  readonly storage: Storage;
  onFolder(path: string): void;
}

// Long enough for an editor to finish its write, rename and delete.
const SETTLE_MS = 50;

/**
 * Calls `reload` now and after each change in a folder that it looked at. Folders are watched,
 * not files, since a file's watch ends when an editor renames another over it.
 */
export function watchFolders(reload: (observer: Observer) => void | Promise<void>, onError: Report): Watcher {
  let watchers = new Map<string, FSWatcher>();
  let timer: NodeJS.Timeout | undefined;
  let running = Promise.resolve();
  let closed = false;

  const schedule = (): void => {
    // The timer is not restarted, so a folder that never rests cannot put the reload off for ever.
    timer ??= setTimeout(() => {
      timer = undefined;
      running = running.then(run);
    }, SETTLE_MS);
  };
  const onFolder = (folder: string): void => {
    if (closed || watchers.has(folder)) return;
    try {
      watchers.set(folder, watch(folder, schedule).on("error", schedule));
    } catch (error) {
      if (errorCode(error) === "ENOENT" || errorCode(error) === "ENOTDIR") onFolder(dirname(folder));
      else onError(readFailure(folder, error));
    }
  };
  const storage: Storage = {
    realPath(path) {
      // A part that is looked for may appear later. The search for the project's root is left out.
      if (!/(?:package\.json|\.git)$/.test(path) && !statOf(path)?.isDirectory()) onFolder(dirname(path));
      return disk.realPath(path);
    },
    read(path, options) {
      onFolder(dirname(disk.realPath(path) ?? path));
      return disk.read(path, options);
    },
  };
  const run = async (): Promise<void> => {
    if (closed) return;
    // Every watch is made anew, because a folder may have been replaced. The old ones end last, so no change is missed.
    const previous = watchers;
    watchers = new Map();
    try {
      await reload({ storage, onFolder });
    } finally {
      for (const watcher of previous.values()) watcher.close();
    }
  };

  running = run();
  return {
    close() {
      closed = true;
      clearTimeout(timer);
      for (const watcher of watchers.values()) watcher.close();
    },
  };
}
