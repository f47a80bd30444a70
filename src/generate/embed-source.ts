import { engineNamed, entryOfFormat } from "../parse/formats.js";
import { embedPrompt } from "../prompt/embed.js";
import type { Prompt } from "../prompt/prompt.js";
import { bodyOf } from "../prompt/state.js";
import { compile } from "../template/body.js";
import { toLiteral } from "../text/to-literal.js";

/** Code that rebuilds a prompt without parsing its header. */
export function embedSource(
  prompt: Prompt,
  show: (path: string) => string,
): { imports: string[]; expression: string } {
  const imports = ['import { restorePrompt } from "plainprompts/runtime";'];
  const body = bodyOf(prompt);
  const standIn = body.syntax.headerDialect && compile(body).compiledBy;
  const engine = engineNamed(standIn ?? body.syntax.name);
  if (engine) imports.push(`import { ${engine.name} } from "${entryOfFormat(engine)}";`);
  const options = engine ? `{ engine: ${engine.name}() }` : "{}";
  return { imports, expression: `restorePrompt(${toLiteral(embedPrompt(prompt, show))}, ${options})` };
}
