package dev.ratectl.rules.plane;

import static org.assertj.core.api.Assertions.assertThat;

import dev.ratectl.rules.EngineFixtures;
import dev.ratectl.rules.enforce.Decision;
import dev.ratectl.rules.enforce.Enforcer;
import dev.ratectl.rules.model.Request;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.atomic.AtomicLong;

/** Threads that keep an enforcer deciding for many callers, so that every slot range is used. */
final class BackgroundDecisionLoad implements AutoCloseable {
  private static final int CALLERS = 40;

  private final ExecutorService threads = Executors.newCachedThreadPool();
  private final List<Future<?>> workers = new ArrayList<>();
  private final AtomicLong consecutiveRedisDecisions = new AtomicLong();
  private volatile boolean running = true;

  BackgroundDecisionLoad(Enforcer enforcer) {
    for (int i = 0; i < 4; i++) {
      workers.add(threads.submit(() -> work(enforcer)));
    }
  }

  /** Waits until Redis, and not the failure mode, is deciding for every caller. */
  void awaitDecisionsByRedis() {
    consecutiveRedisDecisions.set(0);
    EngineFixtures.eventually().until(() -> consecutiveRedisDecisions.get() > 5 * CALLERS);
  }

  /** Fails if any decision threw. */
  @Override
  public void close() {
    running = false;
    threads.shutdown();
    assertThat(workers)
        .allSatisfy(worker -> assertThat(worker).succeedsWithin(EngineFixtures.TIMEOUT));
  }

  private Void work(Enforcer enforcer) throws InterruptedException {
    for (int i = 0; running; i++) {
      Decision decision = enforcer.decide(Request.of("198.51.100." + i % CALLERS, "/"), 1);
      consecutiveRedisDecisions.updateAndGet(run -> decision.degraded() ? 0 : run + 1);
      Thread.sleep(2);
    }
    return null;
  }
}
