import { createHash } from "node:crypto";

/** Choices that are the same on every run with one seed. */
export function seeded(seed: number) {
  let draws = 0;
  const below = (bound: number) =>
    createHash("sha256").update(`${seed}/${draws++}`).digest().readUIntLE(0, 6) % bound;
  return { below, pick: <T>(...choices: T[]) => choices[below(choices.length)] };
}
