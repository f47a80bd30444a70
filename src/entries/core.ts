// The list is a file of its own, so that the main entry can share it without loading one more file at run time.
export * from "./core-exports.js";
