// Loads every test file into one process: starting one for each would take longer than the tests.
import { readdirSync } from "node:fs";

for (const folder of ["rate-limiter", "owner-limiter", "rewards", "anchor"]) {
  for (const file of readdirSync(new URL(folder, import.meta.url))) {
    if (file.endsWith(".test.ts")) await import(`./${folder}/${file}`);
  }
}
