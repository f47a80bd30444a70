import { type Command, Option } from "commander";
import { withCache } from "../../messages/render-messages.js";
import type { LoadPromptOptions } from "../../parse/options.js";
import { overrideValues } from "../../prompt/resolve-values.js";
import { turnsOf } from "../../requests/neutral-request.js";
import { loadInput, STDIN, withLoadFlags } from "../input.js";
import { printJson, printText } from "../output.js";
import { type Assignment, assignedValues, collectAssignment, readVariablesFile } from "../read-variables.js";

interface Flags extends LoadPromptOptions {
  var?: Assignment[];
  vars?: string;
  partial?: boolean;
  messages?: boolean;
}

export function addRender(program: Command): void {
  const command = program
    .command("render")
    .description("fill a prompt's placeholders and print it")
    .argument("<file>")
    .option("--var <name=value>", "one value; repeat it for more", collectAssignment)
    .option("--vars <file.json>", "values from a JSON file; --var overrides them")
    .option("--partial", "leave the tags that have no value as they are")
    .addOption(new Option("--messages", "print chat messages as JSON").conflicts("partial"));
  withLoadFlags(command).action(async (file: string, flags: Flags) => {
    if (file === STDIN && flags.vars === STDIN)
      command.error("error: only one of the prompt and --vars can be standard input");
    const prompt = await loadInput(file, flags);
    const fromFile = flags.vars === undefined ? {} : await readVariablesFile(flags.vars, flags);
    const assigned = assignedValues(flags.var ?? [], prompt);
    const [filled, values] = Array.isArray(fromFile)
      ? [prompt.partial(assigned), fromFile]
      : [prompt, overrideValues(fromFile, assigned)];
    if (flags.messages) printJson(turnsOf(filled, values).map(withCache));
    else printText(filled.format(values, { skipValidation: flags.partial === true }));
  });
}
