// A client types in a 30 KB file, in a workspace with 1,000 other prompts of 5 to 30 KB.
import { spawn } from "node:child_process";
import { once } from "node:events";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { createMessageConnection } from "vscode-languageserver/node";
import { median, printMedians, printTarget, timed } from "./measure.mjs";
import { markdownBody, promptFolder } from "./prompt-folder.mjs";

const REPORT_MEMORY =
  'data:text/javascript,process.on("SIGUSR2",()=>{gc();console.error(process.memoryUsage().heapUsed/2**20)})';
const folder = promptFolder(1000, "yaml", markdownBody);
const text = `<system>\n${markdownBody(19)}</system>\n<user>{question}</user>\n`;
writeFileSync(join(folder, "edited.txt"), text);
writeFileSync(join(folder, "edited.samples.yaml"), "one: { name: Ada, question: Why }");

const cli = join(import.meta.dirname, "../dist/cli.mjs");
const server = spawn(process.execPath, ["--expose-gc", "--import", REPORT_MEMORY, cli, "lsp"]);
const connection = createMessageConnection(server.stdout, server.stdin);
const textDocument = { uri: pathToFileURL(join(folder, "edited.txt")).href };
const position = { line: 1, character: 14 };
const ask = (method, params) =>
  connection.sendRequest(`textDocument/${method}`, { textDocument, position, ...params });
let version = 0;
let onDiagnostics = () => {};
connection.onNotification(
  "textDocument/publishDiagnostics",
  (sent) => sent.version === version && onDiagnostics(),
);
connection.listen();

await connection.sendRequest("initialize", {
  processId: null,
  rootUri: pathToFileURL(folder).href,
  capabilities: {},
  initializationOptions: { folders: ["."] },
});
connection.sendNotification("initialized", {});
connection.sendNotification("textDocument/didOpen", {
  textDocument: { ...textDocument, languageId: "plaintext", version, text },
});
// This waits for the search of the workspace.
const searching = await timed(() => ask("references", { context: {} }));

/** Replaces one character of the first heading, so that no two texts in a row are the same. */
function keystroke() {
  const range = { start: { line: 1, character: 2 }, end: { line: 1, character: 3 } };
  const contentChanges = [{ range, text: String.fromCharCode(0x4e00 + ++version) }];
  connection.sendNotification("textDocument/didChange", {
    textDocument: { ...textDocument, version },
    contentChanges,
  });
  return new Promise((resolve) => {
    onDiagnostics = resolve;
  });
}

async function keystrokeWithRequests() {
  const range = { start: { line: 0, character: 0 }, end: { line: 9999, character: 0 } };
  const requests = () =>
    ["completion", "semanticTokens/full", "inlayHint", "documentSymbol"].map((method) =>
      ask(method, { range }),
    );
  const [, ...answers] = await Promise.all([keystroke(), ...requests()]);
  if (answers.some((answer) => !(answer?.data ?? answer)?.length)) throw new Error("An answer is empty");
}

async function heapMegabytes() {
  server.kill("SIGUSR2");
  return Number(await once(server.stderr, "data"));
}

async function medianOf(rounds, work) {
  const times = [];
  for (let round = 0; round < rounds; round++) times.push(await timed(work));
  return median(times);
}

const times = {
  "checking all the files at the start": searching,
  "a keystroke, until its diagnostics": await medianOf(200, keystroke),
  "the same with four requests": await medianOf(200, keystrokeWithRequests),
};
printMedians("The language server, on 1,000 prompts", "ms", times);
printTarget("a keystroke with its requests, in ms", times["the same with four requests"], "at most", 50);

const before = await heapMegabytes();
for (let edit = 0; edit < 10_000; edit++) await (edit % 10 === 0 ? keystrokeWithRequests() : keystroke());
const after = await heapMegabytes();
printTarget(
  `the heap after 10,000 edits (${before.toFixed(0)} to ${after.toFixed(0)} MB)`,
  after / before,
  "at most",
  1.05,
);
connection.dispose();
server.kill();
