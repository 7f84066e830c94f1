import { createHash } from "node:crypto";

/** Pseudo-random choices that are the same on every run with the same seed. */
export function seeded(seed: number) {
  let draws = 0;
  const below = (bound: number) =>
    createHash("sha256").update(`${seed}/${draws++}`).digest().readUIntLE(0, 6) % bound;
  return { below, pick: <T>(...choices: T[]) => choices[below(choices.length)] };
}
