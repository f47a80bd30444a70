// Loads a folder of prompts, and prints one of them filled in.
import { loadPrompts } from "plainprompts";

const prompts = await loadPrompts(new URL("prompts", import.meta.url), {
  recursive: true,
  ignore: "partials/**",
});
for (const { meta, placeholders } of prompts)
  console.log(`${meta.title} ${meta.version}: ${[...placeholders].join(", ")}`);

const refund = prompts.find(({ meta }) => meta.title === "Refund reply");
console.log(
  `\n${refund.format({ company: "Acme", order_id: 4711, total: 1234.5, message: "The lamp arrived broken." })}`,
);
