import { TextPromptsError } from "../errors/errors.js";
import { leaveOut } from "../messages/leave-out.js";
import { conversationOf } from "../messages/render-messages.js";
import { engineNamed, entryOfFormat } from "../parse/formats.js";
import { embedPrompt } from "../prompt/embed.js";
import type { Prompt } from "../prompt/prompt.js";
import { bodyOf } from "../prompt/state.js";
import { compile } from "../template/body.js";
import { toLiteral } from "../text/to-literal.js";

interface Embedding {
  readonly imports: string[];
  readonly expression: string;
}

/** Code that rebuilds a prompt without parsing its header. */
export function embedSource(prompt: Prompt, show: (path: string) => string): Embedding {
  const imports = ['import { restorePrompt } from "plainprompts/runtime";'];
  const body = bodyOf(prompt);
  const standIn = body.syntax.headerDialect && compile(body).compiledBy;
  const engine = engineNamed(standIn ?? body.syntax.name);
  if (engine) imports.push(`import { ${engine.name} } from "${entryOfFormat(engine)}";`);
  const options = engine ? `{ engine: ${engine.name}() }` : "{}";
  return { imports, expression: `restorePrompt(${toLiteral(embedPrompt(prompt, show))}, ${options})` };
}

/** Whether a brace prompt would give no error or warning of its tags, as a text or as messages. */
function hasSoundTags(prompt: Prompt): boolean {
  const body = bodyOf(prompt);
  if (body.syntax.name !== "brace" || compile(body).findWarnings("brace").length > 0) return false;
  try {
    const { edits, messages } = conversationOf(body, prompt.meta).plan;
    // A filter may leave out a message, and with it half of a block.
    for (const message of messages) compile(body).withEdits(leaveOut(edits, [message]));
    return true;
  } catch (error) {
    if (!(error instanceof TextPromptsError)) throw error;
    // A prompt may be fit for `format` alone, and then must still fail as messages.
    return false;
  }
}

/** The same for a bundler, whose output is never stored. It leaves out the checks that the prompt has just passed. */
export function embedForBundle(prompt: Prompt, show: (path: string) => string): Embedding {
  if (!hasSoundTags(prompt)) return embedSource(prompt, show);
  return {
    imports: ['import { restoreCheckedPrompt } from "plainprompts/runtime";'],
    expression: `restoreCheckedPrompt(${toLiteral(embedPrompt(prompt, show))})`,
  };
}
