export { loadPromptAt } from "../files/git/load-prompt-at.js";
export { type HistoryEntry, promptHistory } from "../files/git/prompt-history.js";
