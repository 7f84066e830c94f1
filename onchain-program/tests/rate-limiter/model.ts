import { type Settings, TOKEN_BUCKET } from "./limiter.ts";

/** One client of the limiter, in arithmetic that cannot overflow. */
export class Model {
  paused = false;
  bucket;

  constructor(
    public settings: Settings,
    now: number,
  ) {
    this.bucket = { count: 0, start: now, total: 0, blocked: false };
  }

  consume(now: number): string {
    if (this.paused) return "ProgramPaused";
    if (this.bucket.blocked) return "ClientBlocked";
    const { max, window, burst, mode } = this.settings;
    let { count, start } = this.bucket;

    if (mode === TOKEN_BUCKET) {
      count = Math.min(count, burst + max);
      const elapsed = Math.max(0, now - start);
      const level = count - Number((BigInt(elapsed) * BigInt(max)) / BigInt(window));
      if (level >= burst) return "BurstLimitExceeded";
      if (level <= 0) [count, start] = [0, now];
      while (now >= start + window) [count, start] = [count - max, start + window];
    } else {
      if (now >= start + window) [count, start] = [0, now];
      if (count >= max) return "RateLimitExceeded";
      if (count >= burst) return "BurstLimitExceeded";
    }
    this.bucket = { count: count + 1, start, total: this.bucket.total + 1, blocked: false };
    return "ok";
  }
}
