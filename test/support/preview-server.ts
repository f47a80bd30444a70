import { cliPath, eventually, start } from "./processes.js";

/** Starts `preview --web` on a free port for the length of a test, and returns its address. */
export async function startPreview(at, args = [], cli = cliPath) {
  const { seen } = start(process.execPath, [cli, "preview", "--web", "--port", "0", ...args], { cwd: at() });
  await eventually(seen).toMatch(/http:\/\/127\.0\.0\.1:\d+\//);
  return /http\S+/.exec(seen())[0];
}
