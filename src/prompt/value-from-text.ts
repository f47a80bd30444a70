import type { Input } from "./inputs.js";

/** Text, such as an argument of a command, as the type that the prompt wants. What does not fit stays text, to be refused later. */
export function valueFromText(text: string, kind: string, input: Input | undefined): unknown {
  if (kind === "enum") return input?.values?.find((value) => String(value) === text) ?? text;
  if (kind === "number" || kind === "integer") {
    if (/^-?\d+$/.test(text) && !Number.isSafeInteger(Number(text))) return BigInt(text);
    return /^[-+]?(?:\d+\.?\d*|\.\d+)(?:e[-+]?\d+)?$/i.test(text) ? Number(text) : text;
  }
  if (!["boolean", "array", "object", "messages", "media"].includes(kind)) return text;
  try {
    return JSON.parse(text);
  } catch {
    return text;
  }
}
