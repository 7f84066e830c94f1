package dev.ratectl.rules.plane;

import static dev.ratectl.rules.EngineFixtures.eventually;
import static java.util.Objects.requireNonNull;
import static org.assertj.core.api.Assertions.assertThat;

import dev.ratectl.rules.EngineFixtures;
import dev.ratectl.rules.enforce.Enforcer;
import java.lang.ref.WeakReference;
import java.util.Set;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;

class EnforcerCloseTest {
  @AutoClose private final TestStores stores = new TestStores();

  @Test
  void closedEnforcersLeaveNoConnectionThreadOrMemoryInAnOpenPlane() {
    String name = stores.settings.namespace();
    String uri = stores.settings.redisUri() + "?clientName=" + name;
    Web2Plane plane = stores.open(EngineFixtures.settings(uri, stores.settings.mongoUri(), name));
    Set<Thread> before = Thread.getAllStackTraces().keySet();
    WeakReference<Enforcer> first = new WeakReference<>(plane.startEnforcer());
    eventually().until(() -> connections(name) == 2);

    requireNonNull(first.get()).close();
    for (int i = 0; i < 5; i++) {
      plane.startEnforcer().close();
    }

    eventually().untilAsserted(() -> assertThat(connections(name)).isOne());
    eventually()
        .untilAsserted(
            () ->
                assertThat(Thread.getAllStackTraces().keySet())
                    .filteredOn(thread -> !before.contains(thread))
                    .noneMatch(thread -> thread.getName().startsWith("ratectl-")));
    eventually()
        .until(
            () -> {
              System.gc();
              return first.get() == null;
            });
  }

  @Test
  void closingOneEnforcerLeavesAnotherSubscribed() {
    Enforcer closing = stores.plane.startEnforcer();
    stores.plane.startEnforcer();
    eventually().until(() -> subscribers() == 2);

    closing.close();

    eventually().until(() -> subscribers() == 1);
  }

  private long subscribers() {
    String channel = stores.keys.changes();
    return requireNonNull(
        stores.redis.read(session -> session.commands().pubsubNumsub(channel)).get(channel));
  }

  private long connections(String name) {
    String clients = stores.redis.read(session -> session.commands().clientList());
    return clients.lines().filter(client -> client.contains("name=" + name)).count();
  }
}
