// The Express server that the gateway is compared with.
// Usage: node server.js PORT REDIS_URI LIMIT WINDOW_SECONDS PROCESSES
import cluster from "node:cluster";
import express from "express";
import { Redis } from "ioredis";
import { RateLimiterRedis, RateLimiterRes } from "rate-limiter-flexible";

const [port, redisUri, limit, window, processes] = process.argv.slice(2);

if (cluster.isPrimary && Number(processes) > 1) {
  for (let i = 0; i < Number(processes); i++) cluster.fork();
} else {
  const limiter = new RateLimiterRedis({
    storeClient: new Redis(redisUri, { enableAutoPipelining: true }),
    keyPrefix: `express${port}`,
    points: Number(limit),
    duration: Number(window),
  });
  const app = express().disable("etag").disable("x-powered-by");
  app.post("/v1/check", express.json(), async (request, response) => {
    let result;
    try {
      result = await limiter.consume(request.body.ip);
    } catch (refusal) {
      if (!(refusal instanceof RateLimiterRes)) throw refusal;
      result = refusal;
      response.statusCode = 429;
    }
    const remaining = result.remainingPoints;
    const resetSeconds = Math.ceil(result.msBeforeNext / 1000);
    response.setHeader("X-RateLimit-Limit", limit);
    response.setHeader("X-RateLimit-Remaining", remaining);
    response.setHeader("X-RateLimit-Reset", resetSeconds);
    response.setHeader("Content-Type", "application/json");
    response.end(JSON.stringify({ allowed: response.statusCode === 200, remaining, resetSeconds }));
  });
  app.listen(Number(port), "127.0.0.1");
}
