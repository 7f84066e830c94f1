package dev.ratectl.gateway.http;

import java.nio.channels.SocketChannel;
import java.time.Duration;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.function.Consumer;

/**
 * The connections on which a port is waiting for the client. When the list is full, the oldest is
 * cut off. Refusing the newest instead would let slow clients keep everyone else out.
 */
final class SlowClientList {
  private final int capacity;
  private final Duration timeout;
  private final Consumer<SocketChannel> cutOff;
  private final Map<SocketChannel, Long> waitingSince = new LinkedHashMap<>();

  SlowClientList(int capacity, Duration timeout, Consumer<SocketChannel> cutOff) {
    this.capacity = capacity;
    this.timeout = timeout;
    this.cutOff = cutOff;
  }

  synchronized void add(SocketChannel socket) {
    waitingSince.putIfAbsent(socket, System.nanoTime());
    cutOffOverdue();
  }

  /** Returns false if the connection was not on the list, as when it has been cut off. */
  synchronized boolean remove(SocketChannel socket) {
    return waitingSince.remove(socket) != null;
  }

  synchronized void cutOffOverdue() {
    long now = System.nanoTime();
    Iterator<Map.Entry<SocketChannel, Long>> oldestFirst = waitingSince.entrySet().iterator();
    while (oldestFirst.hasNext()) {
      Map.Entry<SocketChannel, Long> oldest = oldestFirst.next();
      if (waitingSince.size() <= capacity && now - oldest.getValue() < timeout.toNanos()) {
        return;
      }
      cutOff.accept(oldest.getKey());
      oldestFirst.remove();
    }
  }
}
