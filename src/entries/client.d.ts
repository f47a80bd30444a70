// Types `?prompt` imports in a project that does not run `plainprompts generate`.
declare module "*?prompt" {
  const prompt: import("plainprompts").Prompt;
  export default prompt;
}
