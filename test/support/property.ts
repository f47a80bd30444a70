import fc from "fast-check";
import { test } from "vitest";

// `npm run fuzz` sets FUZZ_SECONDS, and the properties of a file share that time with fresh seeds.
const seconds = Number(process.env.FUZZ_SECONDS ?? 0);
const properties = [];
export function property(name, ...rest) {
  properties.push(name);
  test(name, async () => {
    const deadline = Date.now() + (seconds * 1000) / properties.length;
    do
      await fc.assert(
        fc.asyncProperty(...rest),
        seconds ? { numRuns: 2000 } : { seed: 20_261_220, numRuns: 300 },
      );
    while (Date.now() < deadline);
  });
}
