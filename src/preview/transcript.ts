import { SETTING_KEYS } from "../front-matter/known-keys.js";
import { type Rendering, renderAsMeant } from "../lint/render-as-meant.js";
import { tryCall } from "../lint/try-call.js";
import type { PlacedTurn } from "../messages/message-marks.js";
import type { AnyPrompt } from "../prompt/typed-prompt.js";
import { modelSettingsOf } from "../requests/settings/model-settings.js";
import { readKey, withParents } from "../values/read-value.js";
import { type Fields, isRecord } from "../values/records.js";
import { blocksOf } from "./content-blocks.js";
import { countRendering } from "./count-rendering.js";
import { gapLabel } from "./fill-gaps.js";
import type { ContentBlock, Gap, Piece, Transcript } from "./preview-data.js";
import { tracedCopy } from "./trace-values.js";

type Shown = Pick<PlacedTurn, "turn"> & Partial<Pick<PlacedTurn, "list" | "cache">>;

function turnsIn(rendering: Rendering): Shown[] {
  if (rendering.kind === "messages") return rendering.turns;
  if (rendering.kind === "text") return [{ turn: { role: "text", content: rendering.text } }];
  return [{ turn: { role: "tool definition", content: JSON.stringify(rendering.tool, null, 2) } }];
}

/** A gap shows its name, whatever stood in for it. */
function markGap(piece: Piece, gaps: readonly Gap[]): Piece {
  const { name, text } = piece;
  if (name === undefined) return piece;
  const holders = withParents(name.split("[]", 1)[0] ?? "");
  if (gaps.some((gap) => holders.includes(gap.name))) return { name, text: gapLabel(name), isGap: true };
  // An engine's loop item has a name of its own.
  return gaps.some((gap) => text.includes(`‹${gap.name}[]`)) ? { ...piece, isGap: true } : piece;
}

function withGaps(block: ContentBlock, gaps: readonly Gap[]): ContentBlock {
  return block.type === "text"
    ? { ...block, pieces: block.pieces.map((piece) => markGap(piece, gaps)) }
    : block;
}

function settingText(name: string, value: unknown): string {
  if (name === "tools")
    return [value]
      .flat()
      .map((tool) => readKey(tool, "name") ?? tool)
      .join(", ");
  const keys = name === "output" && readKey(value, "properties");
  if (isRecord(keys)) return `{ ${Object.keys(keys).join(", ")} }`;
  return typeof value === "string" ? value : JSON.stringify(value);
}

/** As a request has them. Where no request can be made, as the header has them. */
export function settingsOf(prompt: AnyPrompt): Transcript["settings"] {
  const { result } = tryCall(prompt.path, () => modelSettingsOf(prompt));
  const written = Object.entries(prompt.meta?.extras ?? {}).filter(([key]) => SETTING_KEYS.includes(key));
  return (result ? Object.entries(result) : written)
    .filter(([, value]) => value != null && !(Array.isArray(value) && value.length === 0))
    .map(([name, value]) => ({ name, text: settingText(name, value) }));
}

/** `rendering` is what the prompt gave for `values`, in which the `gaps` have stand-ins. */
export function transcriptOf(
  prompt: AnyPrompt,
  values: Fields,
  rendering: Rendering,
  gaps: readonly Gap[],
): Transcript {
  const { result: traced } = tryCall(prompt.path, () => turnsIn(renderAsMeant(tracedCopy(prompt), values)));
  const { messages: counts, ...tokens } = countRendering(prompt, values, rendering);
  const messages = turnsIn(rendering).map(({ turn, list, cache }, index) => ({
    role: String(turn.role ?? turn.type),
    list: list?.reads.name,
    cache: cache && (cache === true ? "cached up to here" : "cached up to here for an hour"),
    tokens: counts[index]?.tokens ?? 0,
    blocks: blocksOf(turn, traced?.[index]?.turn).map((block) => withGaps(block, gaps)),
  }));
  return { messages, settings: settingsOf(prompt), tokens };
}
