package dev.ratectl.rules.plane;

import static dev.ratectl.rules.EngineFixtures.eventually;
import static dev.ratectl.rules.EngineFixtures.perHour;
import static dev.ratectl.rules.EngineFixtures.sync;
import static org.assertj.core.api.Assertions.assertThat;

import dev.ratectl.rules.EngineFixtures;
import dev.ratectl.rules.counter.ScriptError;
import dev.ratectl.rules.counter.ScriptErrors;
import dev.ratectl.rules.counter.ScriptHealth;
import dev.ratectl.rules.enforce.Enforcer;
import dev.ratectl.rules.model.Request;
import dev.ratectl.rules.redis.Keys;
import dev.ratectl.rules.redis.RedisErrorKind;
import dev.ratectl.rules.redis.RedisLink;
import dev.ratectl.servers.LocalRedis;
import dev.ratectl.servers.LocalServer;
import dev.ratectl.servers.Ports;
import dev.ratectl.servers.SharedServers;
import io.lettuce.core.codec.StringCodec;
import io.lettuce.core.output.ArrayOutput;
import io.lettuce.core.protocol.CommandArgs;
import io.lettuce.core.protocol.CommandType;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInstance;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Runs on the bundled Redis. Each server words its errors differently, so others extend this. */
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
class ScriptErrorsTest {
  private final LocalServer server = startServer();
  @AutoClose private final RedisLink admin = new RedisLink(server.uri(), EngineFixtures.TIMEOUT);

  LocalServer startServer() {
    return SharedServers.untilExit(folder -> LocalRedis.start(folder, Ports.free()));
  }

  @AfterAll
  void stop() {
    server.kill();
  }

  @ParameterizedTest
  @CsvSource({
    "OUT_OF_MEMORY, config set maxmemory 1, config set maxmemory 0",
    "WRITES_STOPPED, config set min-replicas-to-write 1, config set min-replicas-to-write 0",
    "PERMISSION, acl setuser default -set -rpush, acl setuser default +set +rpush",
    "PERMISSION, acl setuser default -eval -evalsha, acl setuser default +eval +evalsha"
  })
  void anErrorIsCountedToldOnceProbedAndRemembered(
      RedisErrorKind kind, String fault, String repair) {
    try (Web2Plane plane = RedisFeatureCheck.open(server.uri())) {
      Enforcer enforcer = plane.startEnforcer();
      List<ScriptError> told = new ArrayList<>();
      enforcer.scriptErrors().onFirstOfKind(told::add);
      send(fault);
      try {
        for (int i = 0; i < 5; i++) {
          assertThat(enforcer.decide(TestStores.REQUEST, 1).degraded()).isTrue();
        }

        assertThat(told).map(ScriptError::kind).containsExactly(kind);
        assertThat(told.get(0).message()).contains(kind.advice());
        assertThat(enforcer.scriptErrors().decisions(kind)).isEqualTo(5);
        assertThat(plane.callers().checkScript().now())
            .map(ScriptError::kind)
            .containsExactly(kind);
      } finally {
        send(repair);
      }

      enforcer.close();
      ScriptHealth health = plane.callers().checkScript();
      assertThat(health.now()).isEmpty();
      assertThat(health.recent()).map(seen -> seen.error().kind()).containsExactly(kind);
      assertThat(health.recent().get(0).age()).isBetween(Duration.ZERO, Duration.ofMinutes(10));
    }
  }

  @Test
  void damagedKeysAreReportedToALateListenerAndToAnotherProcess() {
    try (Web2Plane plane = RedisFeatureCheck.open(server.uri())) {
      sync(plane, perHour(5));
      Keys keys = new Keys(plane.namespace());
      send("sadd " + keys.counter("ip", "192.0.2.1", "all", "f") + " x");
      send("set " + keys.counter("ip", "192.0.2.2", "all", "f") + " x");
      Enforcer enforcer = plane.startEnforcer();

      IntStream.rangeClosed(1, 3).forEach(i -> enforcer.decide(Request.of("192.0.2." + i, "/"), 1));

      List<ScriptError> told = new ArrayList<>();
      enforcer.scriptErrors().onFirstOfKind(told::add);
      assertThat(told).map(ScriptError::kind).containsExactly(RedisErrorKind.DAMAGED_KEY);
      assertThat(enforcer.scriptErrors().counts())
          .map(ScriptErrors.Count::decisions)
          .containsExactly(2L);
      eventually().until(() -> !plane.callers().checkScript().recent().isEmpty());
    }
  }

  @Test
  void aPasswordThatRedisEchoesIsMasked(@TempDir Path data) {
    try (LocalServer echoing =
            LocalRedis.start(data, Ports.free(), "--rename-command", "AUTH", "");
        Web2Plane plane = RedisFeatureCheck.open("redis://:sesame@127.0.0.1:" + echoing.port())) {
      Enforcer enforcer = plane.startEnforcer();
      List<ScriptError> told = new ArrayList<>();
      enforcer.scriptErrors().onFirstOfKind(told::add);

      enforcer.decide(TestStores.REQUEST, 1);

      assertThat(told.get(0).message()).contains("unknown command", "***").doesNotContain("sesame");
    }
  }

  @Test
  void aCallersIdCannotChangeTheKind() {
    assertThat(
            RedisErrorKind.of(
                "ERR unknown command 'evalsha', with args beginning with: '{user:OOM}'"))
        .isEqualTo(RedisErrorKind.UNKNOWN_COMMAND);
  }

  private void send(String command) {
    List<String> words = List.of(command.split(" "));
    CommandArgs<String, String> arguments =
        new CommandArgs<>(StringCodec.UTF8).addValues(words.subList(1, words.size()));
    CommandType type = CommandType.valueOf(words.get(0).toUpperCase(Locale.ROOT));
    admin.write(
        session ->
            session.commands().dispatch(type, new ArrayOutput<>(StringCodec.UTF8), arguments));
  }
}
