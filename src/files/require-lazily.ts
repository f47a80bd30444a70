import { createRequire } from "node:module";
import { missingPackage } from "../errors/missing-package.js";

/** Loads a package on first use, synchronously. A missing one gives its install command. */
export function requireLazily<Exports>(name: string): Exports {
  try {
    return createRequire(import.meta.url)(name) as Exports;
  } catch (error) {
    throw missingPackage(name, error);
  }
}
