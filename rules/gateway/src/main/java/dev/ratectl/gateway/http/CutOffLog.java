package dev.ratectl.gateway.http;

import dev.ratectl.rules.text.Durations;
import java.time.Duration;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Consumer;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Counts the connections that a port cuts off, and reports them at most once a minute. */
public final class CutOffLog {
  private static final Logger LOG = LoggerFactory.getLogger(CutOffLog.class);
  private static final Duration INTERVAL = Duration.ofMinutes(1);

  private final String portName;
  private final Duration transferTimeout;
  private final AtomicInteger unreported = new AtomicInteger();
  private long nextLog = System.nanoTime();

  public CutOffLog(String portName, Duration transferTimeout) {
    this.portName = portName;
    this.transferTimeout = transferTimeout;
  }

  void count() {
    unreported.incrementAndGet();
  }

  /** Returns an action that cuts a connection off and counts it. */
  public <C> Consumer<C> counting(Consumer<C> cutOff) {
    return cutOff.andThen(connection -> count());
  }

  /** Only the port's sweep calls this. */
  public void logIfDue() {
    if (unreported.get() > 0 && System.nanoTime() - nextLog >= 0) {
      nextLog = System.nanoTime() + INTERVAL.toNanos();
      LOG.warn(
          "The {} closed {} of its connections, because they took over {} to send a request or"
              + " read a response, or to make room for others. If these are not your own clients,"
              + " restrict who can reach the port. This is logged at most once a minute.",
          portName,
          unreported.getAndSet(0),
          Durations.format(transferTimeout));
    }
  }
}
