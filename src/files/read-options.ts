export interface ReadOptions {
  /** For files without a byte-order mark that are not UTF-8, such as `"windows-1252"` or `"shift_jis"`. */
  encoding?: string | undefined;
  maxBytes?: number | null | undefined;
}
