import { execFileSync, spawnSync } from "node:child_process";
import { appendFileSync, mkdirSync, readFileSync, symlinkSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { interleave, printMedians, printTarget, timed } from "./measure.mjs";
import { promptFolder } from "./prompt-folder.mjs";

const repository = join(import.meta.dirname, "..");
const REPORT_MEMORY =
  'data:text/javascript,process.on("exit",()=>console.error("\\n"+process.resourceUsage().maxRSS))';
const cli = (cwd, ...args) =>
  execFileSync(process.execPath, [join(repository, "dist/cli.mjs"), ...args], { cwd });

const projects = {
  "1 prompt": promptFolder(1, "toml"),
  "100 prompts": promptFolder(100, "toml"),
  "1,000 prompts": promptFolder(1000, "toml"),
};
const generating = await interleave(projects, 7, (folder) => {
  writeFileSync(join(folder, "plainprompts-env.d.ts"), "");
  return timed(() => cli(folder, "generate", "."));
});
printMedians("plainprompts generate, start-up included", "ms", generating);

for (const folder of Object.values(projects)) {
  mkdirSync(join(folder, "node_modules"));
  symlinkSync(repository, join(folder, "node_modules/plainprompts"));
  writeFileSync(
    join(folder, "use.mts"),
    'import { loadLibrary } from "plainprompts"; (await loadLibrary(".")).get("prompt-00000").format({ name: "a", topic0: "b" });',
  );
  writeFileSync(
    join(folder, "tsconfig.json"),
    '{ "compilerOptions": { "strict": true, "noEmit": true, "module": "nodenext", "target": "es2022", "types": [] } }',
  );
}
const checking = await interleave(projects, 3, (cwd) =>
  timed(() => execFileSync(join(repository, "node_modules/.bin/tsc"), { cwd, stdio: "inherit" })),
);
printMedians("tsc on the generated types, with library checks on", "ms", checking);

function runLog(count) {
  const folder = promptFolder(0, "toml");
  const record = JSON.parse(
    readFileSync(join(repository, "fixtures/runs-format-1/2025-03-01.jsonl"), "utf8").split("\n")[1],
  );
  const line = (n) => {
    const chain = {
      executionId: `run-${n}`,
      chainId: `run-${n - (n % 2)}`,
      parentId: n % 2 ? `run-${n - 1}` : null,
    };
    return `\n${JSON.stringify({ ...record, ...chain, tag: `tag ${n % 20}`, promptName: `prompt ${n % 50}`, latencyMs: (n * 7919) % 30_011 })}\n`;
  };
  for (let start = 0; start < count; start += 10_000) {
    appendFileSync(
      join(folder, "2025-03-01.jsonl"),
      Array.from({ length: 10_000 }, (_, n) => line(start + n)).join(""),
    );
  }
  return folder;
}

console.log("\nplainprompts runs: 100,000 to 1,000,000 records, one run each");
const logs = [runLog(100_000), runLog(1_000_000)];
for (const command of ["list", "stats", "chains", "report"]) {
  const [small, large] = logs.map((cwd) => {
    const start = performance.now();
    const { stderr, status } = spawnSync(
      process.execPath,
      ["--import", REPORT_MEMORY, join(repository, "dist/cli.mjs"), "runs", command, "--dir", "."],
      { cwd },
    );
    if (status !== 0) throw new Error(String(stderr));
    return { seconds: (performance.now() - start) / 1000, megabytes: Number(stderr) / 1024 };
  });
  printTarget(
    `${command}, time (${small.seconds.toFixed(1)} to ${large.seconds.toFixed(1)} s)`,
    large.seconds / small.seconds,
    "at most",
    12,
  );
  printTarget(`${command}, peak memory in MB`, large.megabytes, "at most", 200);
}
