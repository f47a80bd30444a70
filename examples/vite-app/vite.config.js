import { plainprompts } from "plainprompts/vite";

export default { plugins: [plainprompts()] };
