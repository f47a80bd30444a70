import { TextPromptsError } from "./errors.js";

/** The install command for a package that failed to load because it is not there. Any other failure stays as it is. */
export function missingPackage(name: string, cause: unknown): unknown {
  if (!String((cause as { code?: unknown } | undefined)?.code).endsWith("MODULE_NOT_FOUND")) return cause;
  return new TextPromptsError(`The package "${name}" is needed here and is not installed`, {
    code: "MISSING_DEPENDENCY",
    fix: `Run: npm install ${name}`,
    cause,
  });
}
