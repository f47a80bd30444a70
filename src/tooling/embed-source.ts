import { toLiteral } from "../data/to-literal.js";
import { stateOf } from "../prompt/body.js";
import { embedPrompt } from "../prompt/embed.js";
import type { Prompt } from "../prompt/prompt.js";

/** Code that rebuilds a prompt without parsing its header, and the imports that the code needs. */
export function embedSource(
  prompt: Prompt,
  show: (path: string) => string,
): { imports: string[]; expression: string } {
  const { name } = stateOf(prompt.prompt).body.syntax;
  const imports = ['import { restorePrompt } from "plainprompts/runtime";'];
  const args = [toLiteral(embedPrompt(prompt, show))];
  if (name === "liquid" || name === "handlebars") {
    imports.push(`import { ${name} } from "plainprompts/${name}";`);
    args.push(`${name}()`);
  }
  return { imports, expression: `restorePrompt(${args.join(", ")})` };
}
