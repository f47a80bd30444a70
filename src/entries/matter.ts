export { type GrayMatterOptions, grayMatter } from "../syntaxes/gray-matter.js";
