export function median(numbers) {
  return [...numbers].sort((left, right) => left - right)[numbers.length >> 1];
}

/** Takes one sample of each contender in turn, starting with another one each round, and returns the medians. */
export async function interleave(contenders, rounds, sample) {
  const names = Object.keys(contenders);
  const samples = Object.fromEntries(names.map((name) => [name, []]));
  const WARM_UP = 3;
  for (let round = -WARM_UP; round < rounds; round++) {
    for (let turn = 0; turn < names.length; turn++) {
      const name = names[(turn + round + WARM_UP) % names.length];
      const value = await sample(contenders[name], name);
      if (round >= 0) samples[name].push(value);
    }
  }
  return Object.fromEntries(names.map((name) => [name, median(samples[name])]));
}

export async function timed(work) {
  const start = performance.now();
  await work();
  return performance.now() - start;
}

/** No time is compared until every contender gives the same text. */
export async function requireSame(contenders, read) {
  let expected;
  for (const [name, contender] of Object.entries(contenders)) {
    const text = await read(contender);
    expected ??= text;
    if (text !== expected) throw new Error(`${name} gives another text`);
  }
}

export function printMedians(title, unit, medians) {
  console.log(`\n${title}`);
  for (const [name, value] of Object.entries(medians))
    console.log(`  ${name.padEnd(34)} ${value.toFixed(2).padStart(10)} ${unit}`);
}

export function printTarget(name, value, bound, limit) {
  const met = bound === "at least" ? value >= limit : value <= limit;
  console.log(`  ${met ? "met   " : "MISSED"} ${name}: ${value.toFixed(2)} (${bound} ${limit})`);
}

export const PROSE =
  "Answer in plain words, keep every figure as it is, and say so when you are not sure of something. ";
