// From a save until a client of the server has the new transcript. It does what the page does, without drawing it.
import { spawn } from "node:child_process";
import { once } from "node:events";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { setTimeout } from "node:timers/promises";
import { interleave, printTarget, timed } from "./measure.mjs";
import { promptFolder } from "./prompt-folder.mjs";

const folder = promptFolder(1000, "yaml", (n) => `Help {name} with case ${n}. {include "_tone.txt"}\n`);
writeFileSync(join(folder, "_tone.txt"), "Be kind.");
const server = spawn(process.execPath, [
  join(import.meta.dirname, "../dist/cli.mjs"),
  "preview",
  "--web",
  folder,
  "--port",
  "0",
]);
const [url] = /http\S+/.exec(await once(server.stdout, "data"));
const changes = (await fetch(`${url}changes`)).body.pipeThrough(new TextDecoderStream()).getReader();
const id = "prompt-00500.txt";

async function untilShown(text) {
  for (;;) {
    if (!(await changes.read()).value.includes("files")) continue;
    const response = await fetch(`${url}preview`, { method: "POST", body: JSON.stringify({ id }) });
    if ((await response.text()).includes(text)) return;
  }
}

let saves = 0;
const medians = await interleave(
  { "the open prompt": id, "a part of all 1,000": "_tone.txt" },
  9,
  async (file) => {
    await setTimeout(1500);
    const text = `Save ${++saves}.`;
    return timed(() => {
      writeFileSync(join(folder, file), file === id ? `${text} {include "_tone.txt"}` : text);
      return untilShown(text);
    });
  },
);
console.log("\npreview --web on 1,000 prompts: from a save to the new transcript");
for (const [name, value] of Object.entries(medians)) printTarget(`${name}, in ms`, value, "at most", 300);
await changes.cancel();
server.kill();
