package dev.ratectl.rules.plane;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.ratectl.rules.EngineFixtures;
import dev.ratectl.servers.Ports;
import java.time.Duration;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.logging.Handler;
import java.util.logging.Level;
import java.util.logging.LogRecord;
import java.util.logging.Logger;
import org.junit.jupiter.api.Test;

class QuietCloseTest {
  /** With no SLF4J provider on the class path, Netty logs here. */
  private static final Logger NETTY = Logger.getLogger("io.netty");

  @Test
  void neitherARefusedConnectionNorACloseMakesNettyLogOrLeavesAThread()
      throws InterruptedException {
    List<String> logged = new CopyOnWriteArrayList<>();
    Handler handler = warningsInto(logged);
    Set<Thread> before = Thread.getAllStackTraces().keySet();
    NETTY.addHandler(handler);
    try {
      Duration brief = Duration.ofMillis(300);
      try (Web2Plane refused =
          Web2Plane.open(
              PlaneSettings.of("redis://127.0.0.1:" + Ports.free(), null).withTimeout(brief))) {
        for (int i = 0; i < 3; i++) {
          refused.health();
          Thread.sleep(brief.toMillis() * 2); // Outlast the handshake timer.
        }
      }
      for (int i = 0; i < 10; i++) {
        Web2Plane plane = Web2Plane.open(EngineFixtures.settings());
        if (i % 2 == 0) {
          plane.startEnforcer();
        } else {
          // An interrupt ends the wait at once, while the connection attempt continues.
          Thread.currentThread().interrupt();
          plane.health();
          Thread.interrupted();
        }
        plane.close();
      }
      await()
          .atMost(EngineFixtures.TIMEOUT)
          .untilAsserted(
              () ->
                  assertThat(Thread.getAllStackTraces().keySet())
                      .filteredOn(thread -> !before.contains(thread))
                      .noneMatch(thread -> thread.getName().matches("(lettuce|ratectl)-.*")));
    } finally {
      NETTY.removeHandler(handler);
    }

    assertThat(logged).isEmpty();
  }

  private static Handler warningsInto(List<String> messages) {
    return new Handler() {
      @Override
      public void publish(LogRecord entry) {
        if (entry.getLevel().intValue() >= Level.WARNING.intValue()) {
          messages.add(entry.getMessage());
        }
      }

      @Override
      public void flush() {}

      @Override
      public void close() {}
    };
  }
}
