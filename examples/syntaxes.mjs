// One Prompt for Liquid, Handlebars and OnePrompt XML. Needs liquidjs, handlebars and htmlparser2.
import { loadPrompt } from "plainprompts";

const load = (path) => loadPrompt(new URL(path, import.meta.url));

console.log(
  (await load("prompts/code-review.prompt")).format({ scope: "the parser", target: "error paths" }),
);
console.log((await load("prompts/quiz.hbs")).format({ audience: "beginners", topics: ["loops", "types"] }));
console.log((await load("reply.xml")).format({ who: "Ada", level: "high" }));
