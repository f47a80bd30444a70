export { plainprompts, plainprompts as default, type VitePluginOptions } from "../tooling/vite-plugin.js";
