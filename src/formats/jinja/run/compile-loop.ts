import { jinjaError } from "../parse/tokens.js";
import type { Expression, StatementOf } from "../parse/tree.js";
import { areEqual } from "../python/python-compare.js";
import { joinStrings } from "../python/python-operators.js";
import {
  Callable,
  isTruthy,
  itemsOf,
  Namespace,
  PythonError,
  refuse,
  Sized,
} from "../python/python-values.js";
import { compileExpression } from "./compile-expression.js";
import { compileBody } from "./compile-statement.js";
import type { Frame, Render, Surroundings } from "./frame.js";
import { LocalNames } from "./local-names.js";

export type Assign = (frame: Frame, value: unknown) => void;

/** The left side of `set` or `for`: `name`, `key, value` or `counts.total`. */
export function compileTarget(target: Expression, around: Surroundings): Assign {
  if (target.type === "Identifier") {
    around.locals.add(target.value);
    return (frame, value) => frame.set(target.value, value);
  }
  if (target.type === "TupleLiteral") {
    const members = target.value.map((member) => compileTarget(member, around));
    return (frame, value) => {
      const items = itemsOf(value);
      if (items.length !== members.length)
        throw new PythonError(`expected ${members.length} values to unpack`);
      for (const [index, assign] of members.entries()) assign(frame, items[index]);
    };
  }
  if (target.type !== "MemberExpression" || target.computed || target.property.type !== "Identifier")
    throw jinjaError(
      "only a name can be assigned to",
      around.place,
      "Write a name, or a key of a namespace().",
    );

  const key = target.property.value;
  const holder = compileExpression(target.object, around);
  return (frame, value) => {
    const namespace = holder(frame);
    if (!(namespace instanceof Namespace)) throw new PythonError("only a key of a namespace() can be set");
    namespace.set(key, value);
  };
}

/** What a template reads as `loop`. */
class Loop extends Sized {
  index0 = 0;
  #previous: readonly unknown[] | undefined;
  readonly #items: readonly unknown[];

  constructor(items: readonly unknown[]) {
    super();
    this.#items = items;
  }

  get index(): number {
    return this.index0 + 1;
  }
  get length(): number {
    return this.#items.length;
  }
  get revindex(): number {
    return this.length - this.index0;
  }
  get revindex0(): number {
    return this.length - this.index;
  }
  get first(): boolean {
    return this.index0 === 0;
  }
  get last(): boolean {
    return this.index === this.length;
  }
  get depth(): number {
    return 1;
  }
  get depth0(): number {
    return 0;
  }
  get previtem(): unknown {
    return this.#items[this.index0 - 1];
  }
  get nextitem(): unknown {
    return this.#items[this.index];
  }
  get cycle(): Callable {
    return new Callable(({ positional }) =>
      positional.length > 0
        ? positional[this.index0 % positional.length]
        : refuse(null, "values for loop.cycle"),
    );
  }
  get changed(): Callable {
    return new Callable(({ positional }) => {
      const isSame = areEqual(this.#previous, positional);
      this.#previous = positional;
      return !isSame;
    });
  }
}

export function compileLoop(node: StatementOf<"for">, around: Surroundings): Render {
  const source = compileExpression(node.items, around);
  const inside = {
    ...around,
    locals: new LocalNames(around.locals, ["loop"]),
    alwaysRuns: false,
    inLoop: true,
  };
  const assign = compileTarget(node.target, inside);
  const test = node.test && compileExpression(node.test, inside);
  const body = compileBody(node.body, inside);
  const otherwise = compileBody(node.otherwise, {
    ...around,
    locals: new LocalNames(around.locals),
    alwaysRuns: false,
  });

  const frameFor = (outer: Frame, item: unknown): Frame => {
    outer.state.place = node.place;
    outer.checkTime();
    const frame = outer.inner();
    assign(frame, item);
    return frame;
  };
  return (outer) => {
    const all = itemsOf(source(outer));
    const items = test ? all.filter((item) => isTruthy(test(frameFor(outer, item)))) : all;
    if (items.length === 0) return otherwise(outer.inner());

    const { state } = outer;
    const loop = new Loop(items);
    let text = "";
    for (; loop.index0 < items.length; loop.index0++) {
      const frame = frameFor(outer, items[loop.index0]);
      frame.set("loop", loop);
      text = joinStrings(text, body(frame));
      const { jump } = state;
      state.jump = undefined;
      if (jump === "break") break;
    }
    return text;
  };
}
