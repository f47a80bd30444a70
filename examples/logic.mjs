// Branches, a shared part, bound values and a schema.
import { loadPrompt } from "plainprompts";
import { z } from "zod";

const reply = await loadPrompt(new URL("prompts/support/reply.txt", import.meta.url));
const forPro = reply
  .partial({ tier: "pro" })
  .withSchema(z.looseObject({ question: z.string().trim().min(1) }));

const { text, values } = forPro.build({ question: "  Why is sync slow?  ", urgent: true });
console.log(text);
console.log(JSON.stringify(values));
