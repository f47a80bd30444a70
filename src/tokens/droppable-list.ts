import { TextPromptsError } from "../errors/errors.js";
import { suggest } from "../errors/nearest.js";
import { withOwnFields } from "../messages/history.js";
import type { Turn } from "../messages/message.js";
import { insertionsOf } from "../prompt/inputs.js";
import { overrideValues } from "../prompt/resolve-values.js";
import { stateOf } from "../prompt/state.js";
import type { AnyPrompt } from "../prompt/typed-prompt.js";
import { compile } from "../template/body.js";
import { readKey, readValue, rootOf, withParents } from "../values/read-value.js";
import { type Fields, isRecord, mergeDeep } from "../values/records.js";
import { countInstructions, turnStarts } from "./chat-turns.js";
import type { CallValues, Meter } from "./meter.js";
import type { DropRule } from "./options.js";

/** A list with the ways in which it can be shortened. */
export interface DroppableList {
  readonly rule: DropRule;
  /** How many items it may lose, from none upwards. */
  readonly cuts: readonly number[];
  /** For a chat that loses its start, the messages that may go. The first to stay after a cut has the index `cut`. */
  readonly chat: readonly Turn[] | undefined;
  without(cut: number, values: CallValues): CallValues;
}

const CHAT_ROLES: readonly unknown[] = ["system", "developer", "user", "assistant", "model", "tool"];

/** A copy of the values with another list under a name, which may be a path. */
function withList(values: unknown, name: string, list: readonly unknown[]): Fields {
  const holder = isRecord(values) ? values : {};
  const root = readKey(holder, name) === undefined ? rootOf(name) : name;
  return mergeDeep(holder, {
    [root]: root === name ? list : withList(readKey(holder, root), name.slice(root.length + 1), list),
  });
}

/** Whether a tag inserts the list as messages. It throws if nothing reads the list. */
function isInserted(prompt: AnyPrompt, list: string): boolean {
  const { body } = stateOf(prompt.prompt);
  const variables = [...compile(body).variables, ...insertionsOf(body, prompt.meta)];
  if (variables.some(({ name }) => withParents(name).includes(list) || withParents(list).includes(name)))
    return variables.some(({ name, use }) => name === list && use === "messages");
  throw new TextPromptsError(`Invalid drop option: the prompt does not use "${list}"`, {
    path: prompt.path,
    fix: suggest(list, [
      ...new Set(variables.map(({ name }) => name).filter((name) => !name.includes("[]"))),
    ]),
  });
}

/** The list as the prompt reads it, and as the caller would pass it again. */
function readList(prompt: AnyPrompt, name: string, { passed, resolved }: CallValues): [unknown[], unknown[]] {
  const { bound = {}, schema } = stateOf(prompt.prompt);
  const items = readValue(resolved, name) ?? [];
  const given = readValue(overrideValues(bound, passed), name) ?? items;
  const refuse = (problem: string, fix: string): TextPromptsError =>
    new TextPromptsError(`Invalid drop option: ${problem}`, { path: prompt.path, fix });
  if (!Array.isArray(items))
    throw refuse(`"${name}" is no list`, "Only an array can lose items. No text is cut.");
  if (schema && !(Array.isArray(given) && given.length === items.length))
    throw refuse(
      `the schema changes the items of "${name}"`,
      "Apply the schema first, with bindAsync, and fit the prompt that it gives.",
    );
  return [items, given as unknown[]];
}

export function droppableList(prompt: AnyPrompt, rule: DropRule, meter: Meter): DroppableList {
  const { list: name } = rule;
  const isMessagesTag = isInserted(prompt, name);
  const [items, given] = readList(prompt, name, meter.values);
  // A template may also loop over a chat by itself.
  const isChat = isMessagesTag
    ? items.every(isRecord)
    : items.every((item) => CHAT_ROLES.includes(readKey(item, "role")));
  const messages = isChat ? (items as Turn[]).map(withOwnFields) : [];
  const fixed = countInstructions(messages);
  const chat = messages.slice(fixed);
  const length = items.length - fixed;
  const fromStart = (rule.from ?? (isChat ? "start" : "end")) === "start";

  // With nothing after the chat, its last turn is the question.
  const endsRequest =
    isChat && rule.keep === undefined && meter.turnsOf(meter.values).at(-1)?.list?.reads.name === name;
  const most = length - (rule.keep ?? Number(endsRequest));
  const places = isChat ? turnStarts(chat) : items.map((_, index) => index);
  const cuts = [...(fromStart ? places : places.map((place) => length - place).reverse()), length];

  const shorten = (all: readonly unknown[], cut: number): unknown[] =>
    fromStart ? [...all.slice(0, fixed), ...all.slice(fixed + cut)] : all.slice(0, all.length - cut);
  return {
    rule,
    cuts: [...new Set([0, ...cuts.filter((cut) => cut <= most)])],
    chat: isChat && fromStart ? chat : undefined,
    without: (cut, { passed, resolved }) =>
      cut === 0
        ? { passed, resolved }
        : {
            passed: withList(passed, name, shorten(given, cut)),
            resolved: withList(resolved, name, shorten(items, cut)),
          },
  };
}
