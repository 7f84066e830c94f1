package dev.ratectl.gateway.http;

import java.time.Duration;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.function.Consumer;

/**
 * The connections on which a port is waiting for the client. When the list is full, the oldest is
 * cut off. Refusing the newest instead would let slow clients keep everyone else out.
 */
public final class SlowClientList<C> {
  private final int capacity;
  private final Duration timeout;
  private final Consumer<C> cutOff;
  private final Map<C, Long> waitingSince = new LinkedHashMap<>();

  public SlowClientList(int capacity, Duration timeout, Consumer<C> cutOff) {
    this.capacity = capacity;
    this.timeout = timeout;
    this.cutOff = cutOff;
  }

  public synchronized void add(C connection) {
    waitingSince.putIfAbsent(connection, System.nanoTime());
    cutOffOverdue();
  }

  /** Returns false if the connection was not on the list, as when it has been cut off. */
  public synchronized boolean remove(C connection) {
    return waitingSince.remove(connection) != null;
  }

  public synchronized void cutOffOverdue() {
    long now = System.nanoTime();
    Iterator<Map.Entry<C, Long>> oldestFirst = waitingSince.entrySet().iterator();
    while (oldestFirst.hasNext()) {
      Map.Entry<C, Long> oldest = oldestFirst.next();
      if (waitingSince.size() <= capacity && now - oldest.getValue() < timeout.toNanos()) {
        return;
      }
      cutOff.accept(oldest.getKey());
      oldestFirst.remove();
    }
  }
}
