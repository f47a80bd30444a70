/** An id from any text: lower case, with each run of other characters than letters and digits as `_`. */
export function generateSlug(text: string): string {
  const words = text
    .normalize()
    .toLowerCase()
    .match(/[\p{L}\p{M}\p{N}]+/gu);
  return words?.join("_") ?? "section";
}
