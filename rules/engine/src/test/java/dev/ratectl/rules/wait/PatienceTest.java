package dev.ratectl.rules.wait;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatExceptionOfType;

import java.lang.reflect.Proxy;
import java.net.URL;
import java.net.URLClassLoader;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import org.junit.jupiter.api.Test;

class PatienceTest {
  private static final Duration HOUR = Duration.ofHours(1);
  private static final Duration SHORT = Duration.ofMillis(100);

  @Test
  void aJobsWaitsAddUp() {
    Patience patience = Patience.inAll(HOUR);

    waitUntilTimeout(patience);
    waitUntilTimeout(patience);

    assertThat(patience.left()).isLessThanOrEqualTo(HOUR.minus(SHORT.multipliedBy(2)));
    assertThat(patience.describe(SHORT)).isEqualTo("100ms, its share of the total timeout of 1h");
    assertThat(patience.describe(Duration.ofMillis(1_467))).startsWith("1.5s, ");
  }

  @Test
  void aLongRunningProcessHasTheWholeTimeoutForEachWait() {
    Patience patience = Patience.forEachAnswer(HOUR);

    waitUntilTimeout(patience);

    assertThat(patience.left()).isEqualTo(HOUR);
  }

  @Test
  void concurrentWaitsCountOnceAndTimeOutsideThemNotAtAll() throws InterruptedException {
    Patience patience = Patience.inAll(HOUR);
    Thread.sleep(SHORT.toMillis());
    long start = System.nanoTime();

    Thread other = new Thread(() -> waitUntilTimeout(patience));
    other.start();
    waitUntilTimeout(patience);
    other.join();

    assertThat(HOUR.minus(patience.left()))
        .isBetween(SHORT, Duration.ofNanos(System.nanoTime() - start));
  }

  @Test
  void aDriverThatIsStillLoadingIsNotMistakenForAnUnresponsiveStore() throws Exception {
    CompletableFuture<String> slowToStart =
        new CompletableFuture<>() {
          private int glances;

          @Override
          public String get(long time, TimeUnit unit)
              throws InterruptedException, TimeoutException {
            if (++glances > 5) {
              return "answer";
            }
            // A new class loader has to define a new class, which simulates a driver that is
            // loading.
            var unused =
                Proxy.newProxyInstance(
                    new URLClassLoader(new URL[0]),
                    new Class<?>[] {Runnable.class},
                    (a, b, c) -> a);
            unit.sleep(time);
            throw new TimeoutException();
          }
        };

    assertThat(Patience.inAll(SHORT).await(slowToStart, SHORT, waited -> {})).isEqualTo("answer");
  }

  private static void waitUntilTimeout(Patience patience) {
    assertThatExceptionOfType(TimeoutException.class)
        .isThrownBy(() -> patience.await(new CompletableFuture<>(), SHORT, waited -> {}));
  }
}
