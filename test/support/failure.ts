import { TextPromptsError } from "plainprompts";
import { expect } from "vitest";

/** The library error that a call throws. */
export function failure(call) {
  try {
    call();
  } catch (error) {
    expect(error).toBeInstanceOf(TextPromptsError);
    return error;
  }
  throw new Error("The call did not fail");
}

export async function rejection(promise) {
  const error = await promise.then(
    () => new Error("The call did not fail"),
    (reason) => reason,
  );
  expect(error).toBeInstanceOf(TextPromptsError);
  return error;
}
