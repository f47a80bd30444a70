export {
  type ErrorCode,
  FileMissingError,
  FormatError,
  InvalidMetadataError,
  MalformedHeaderError,
  MissingMetadataError,
  type SchemaIssue,
  TemplateError,
  TextPromptsError,
} from "../errors/errors.js";
export { onWarning, type Warning } from "../errors/warnings.js";
export type { FrontMatterCodec } from "../front-matter/codec.js";
export { type CreateLibraryOptions, createLibrary } from "../library/create-library.js";
export type { PromptLibrary, PromptVariableMap } from "../library/library.js";
export { createPromptRegistry, type PromptRegistry } from "../library/registry.js";
export type { Media } from "../messages/media.js";
export type {
  ContentPart,
  FullMessage,
  HistoryMessage,
  Message,
  MessagesOptions,
} from "../messages/message.js";
export type { PromptMeta } from "../parse/meta.js";
export {
  getMetadata,
  MetadataMode,
  setMetadata,
  skipMetadata,
  warnOnIgnoredMetadata,
} from "../parse/metadata-mode.js";
export type { FromStringOptions } from "../parse/options.js";
export type { BuildResult } from "../prompt/base-prompt.js";
export { definePrompt } from "../prompt/define-prompt.js";
export { extractPlaceholders, getPlaceholderInfo, type PlaceholderInfo } from "../prompt/placeholder-info.js";
export { Prompt, parseString } from "../prompt/prompt.js";
export type { PromptInit } from "../prompt/prompt-init.js";
export { PromptString } from "../prompt/prompt-string.js";
export type { FormatCallOptions } from "../prompt/read-call.js";
export type {
  AnswerOf,
  AnyPrompt,
  MessageValuesOf,
  PromptChatMap,
  TypedPrompt,
  ValuesOf,
} from "../prompt/typed-prompt.js";
export type { Link } from "../sections/find-marks.js";
export { injectAnchors } from "../sections/inject-anchors.js";
export {
  getSectionText,
  parseSections,
  type Section,
  type SectionsResult,
} from "../sections/parse-sections.js";
export { renderToc } from "../sections/render-toc.js";
export { generateSlug } from "../sections/slug.js";
export type { Declaration } from "../template/declarations.js";
export type { FormatOptions } from "../template/template.js";
export type { Printable } from "../values/print-value.js";
export type { AtLeast } from "../values/records.js";
