package dev.ratectl.rules.plane;

import static org.assertj.core.api.Assertions.assertThat;

import dev.ratectl.rules.InstalledRedis;
import dev.ratectl.servers.LocalServer;
import java.io.IOException;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class NewerServersSystemTest {
  @ParameterizedTest
  @CsvSource({"valkey-server, valkey, Valkey", "redis8-server, redis, Redis 8"})
  void everythingWorksWithTheReleasedAcl(String program, String scheme, String name)
      throws IOException {
    try (LocalServer server = InstalledRedis.named(program)) {
      String acl = SecuredRedisSystemTest.aclIn("shell/src/test/releases/1.0.0/redis-acl.txt");
      assertThat(InstalledRedis.redisCli(server.port(), acl)).startsWith("OK");

      String description =
          RedisFeatureCheck.runAgainst(scheme + "://ratectl:p%40ss@127.0.0.1:" + server.port());

      assertThat(description).startsWith(name);
      assertThat(InstalledRedis.redisCli(server.port(), "acl log")).isBlank();
    }
  }
}
