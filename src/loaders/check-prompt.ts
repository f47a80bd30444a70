import { warn } from "../errors/warnings.js";
import { conversationOf, roleInHeader, systemPolicyInHeader } from "../messages/render-messages.js";
import type { ParsedPrompt } from "../parse/parse-prompt.js";
import { BasePrompt } from "../prompt/base-prompt.js";
import { promptStringOf } from "../prompt/prompt-string.js";
import { ANY_OVERRIDES, modelSettingsOf } from "../requests/settings/model-settings.js";
import { compile } from "../template/body.js";
import { fixedWarnings } from "../template/check-call.js";

/** The `check` option: what the first call of `format`, `messages` or a request would find without any values. */
export function checkPrompt({ path, meta, body }: ParsedPrompt): void {
  for (const warning of fixedWarnings(compile(body), body.syntax.name)) warn(warning);

  const conversation = conversationOf(body, meta);
  if (conversation.isSingle) roleInHeader(body, meta);
  systemPolicyInHeader(body, meta);
  for (const warning of conversation.warnings) warn(warning);

  modelSettingsOf(
    new BasePrompt({ path, meta, prompt: promptStringOf({ body, declared: meta ?? undefined }) }),
    ANY_OVERRIDES,
  );
}
