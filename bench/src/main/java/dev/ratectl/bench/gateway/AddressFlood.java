package dev.ratectl.bench.gateway;

import static dev.ratectl.bench.figures.Checks.requireEqual;

import dev.ratectl.bench.figures.Figure;
import dev.ratectl.bench.figures.Row;
import dev.ratectl.bench.figures.Target;
import dev.ratectl.bench.lab.Crowd;
import dev.ratectl.bench.lab.Lab;
import dev.ratectl.bench.lab.Launcher;
import dev.ratectl.rules.model.Algorithm;
import dev.ratectl.rules.model.Quota;
import dev.ratectl.rules.model.RuleSet;
import dev.ratectl.rules.model.Window;
import dev.ratectl.rules.plane.Web2Plane;
import java.io.IOException;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;

/**
 * Floods a gateway from a million addresses. Each is allowed once and denied once, because the
 * gateway caches denials.
 */
public final class AddressFlood {
  private static final int ADDRESSES = 1_000_000;
  private static final int HEAP = 256;

  private AddressFlood() {}

  public static Row measure(Lab lab) throws IOException {
    Quota once = Quota.of(Algorithm.FIXED_WINDOW, 1, new Window(3_600));
    Launcher small = lab.ratectl().withHeap(HEAP);
    try (Web2Plane plane = lab.plane(RuleSet.EMPTY.withFallback(once));
        Server server = Server.ratectl(lab, small, plane.namespace(), "--decision-timeout", "60s");
        Connections connections = new Connections(server)) {
      AtomicInteger callers = new AtomicInteger();
      Crowd.Work work =
          Crowd.making(
              ADDRESSES,
              thread -> {
                int caller = callers.getAndIncrement();
                requireEqual(
                    "A first answer", connections.check(thread, caller, "/").status(), 200);
                requireEqual(
                    "A second answer", connections.check(thread, caller, "/").status(), 429);
              });
      return Row.of(
          List.of(
              Figure.of("addresses", "", (double) work.calls()),
              Figure.of("speed", "requests/s", 2 * work.perSecond())),
          Target.atMost(HEAP, "MB of live heap at the end", server.liveMegabytes()));
    }
  }
}
