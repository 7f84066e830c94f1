import assert from "node:assert/strict";
import { describe, it } from "node:test";
import { succeeds } from "../harness/expect.ts";
import { send, setTime, START } from "../harness/svm.ts";
import {
  FIXED_WINDOW,
  Limiter,
  LIMITS,
  MAX_WINDOW_SECONDS,
  MAX_REQUESTS,
  TOKEN_BUCKET,
} from "./limiter.ts";
import { Model } from "./model.ts";
import { seeded } from "./random.ts";

describe("the image against a model", () => {
  for (const seed of [1, 2, 3, 4, 5, 6]) {
    it(`agrees through changes of limit, mode, pause and block (seed ${seed})`, () => {
      const { below, pick } = seeded(seed);
      const limiter = Limiter.running();
      const model = new Model({ ...LIMITS, mode: FIXED_WINDOW }, START);
      const consume = limiter.consume();
      const seen = new Set<string>();
      let now = START;

      const change = (settings: Partial<Model["settings"]>) => {
        succeeds(limiter.setLimits(settings));
        Object.assign(model.settings, settings);
      };
      const events = [
        () => change({ max: pick(1, 2, 3, 7, 20, MAX_REQUESTS) }),
        () => change({ burst: pick(1, 2, 3, 7, 20, MAX_REQUESTS) }),
        () => change({ window: pick(1, 2, 7, 60, MAX_WINDOW_SECONDS) }),
        () => change({ mode: pick(FIXED_WINDOW, TOKEN_BUCKET) }),
        () => succeeds(limiter.setPaused((model.paused = below(8) === 0))),
        () => succeeds(limiter.setBlocked((model.bucket.blocked = below(8) === 0))),
        () => {
          succeeds(limiter.reset());
          Object.assign(model.bucket, { count: 0, start: now, blocked: false });
        },
      ];

      for (let step = 0; step < 400; step++) {
        const { window } = model.settings;
        if (below(4) === 0)
          now += pick(-1, 1, 1, below(window), window - 1, window, 2 * window + 1);
        setTime(now);
        if (below(5) === 0) pick(...events)();

        const { outcome } = send(consume);
        const { count, start, total, blocked } = limiter.bucket();
        assert.deepEqual(
          [step, outcome, { count, start, total, blocked }],
          [step, model.consume(now), model.bucket],
        );
        seen.add(`${model.settings.mode} ${outcome}`);
      }
      // A sequence that reached no limit would have shown nothing.
      for (const outcome of ["0 ok", "0 RateLimitExceeded", "1 ok", "1 BurstLimitExceeded"])
        assert(seen.has(outcome), outcome);
    });
  }
});
