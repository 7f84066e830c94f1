package dev.ratectl.rules.plane;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.ratectl.rules.InstalledRedis;
import dev.ratectl.servers.LocalServer;
import dev.ratectl.servers.Ports;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class SecuredRedisSystemTest {
  static String aclIn(String file) throws IOException {
    return Files.readAllLines(Path.of(System.getProperty("ratectl.checkout"), file)).stream()
        .filter(line -> line.startsWith("ACL SETUSER"))
        .findFirst()
        .orElseThrow()
        .replace("PASSWORD", "p@ss");
  }

  @ParameterizedTest
  @ValueSource(strings = {"docs/stores.md", "shell/src/test/releases/1.0.0/redis-acl.txt"})
  void theCurrentAndTheReleasedAclAreEnoughForEverything(String file) throws IOException {
    try (LocalServer server = InstalledRedis.single()) {
      assertThat(InstalledRedis.redisCli(server.port(), aclIn(file))).startsWith("OK");

      RedisFeatureCheck.runAgainst("redis://ratectl:p%40ss@127.0.0.1:" + server.port());

      assertThat(InstalledRedis.redisCli(server.port(), "acl log")).isBlank();
    }
  }

  @Test
  void aUserWithoutChannelsStillDetectsChanges() {
    try (LocalServer server = InstalledRedis.single()) {
      InstalledRedis.redisCli(
          server.port(), "acl setuser deaf on >secret ~ratectl:* resetchannels +@all");

      assertThat(RedisFeatureCheck.runAgainst("redis://deaf:secret@127.0.0.1:" + server.port()))
          .endsWith("standalone");
    }
  }

  @Test
  void aWrongPasswordIsNamedAsTheCauseAndNotRepeated() {
    try (LocalServer server = InstalledRedis.single("--requirepass", "right");
        Web2Plane plane = RedisFeatureCheck.open("redis://:hunter2@127.0.0.1:" + server.port())) {
      assertThatThrownBy(plane.incidents()::state)
          .hasMessageContaining("Check the user and password")
          .hasMessageNotContaining("hunter2");
    }
  }

  @Test
  void tlsWorksWithAPrivateCaAndAClientCertificateAndTrustsNothingElse(@TempDir Path folder) {
    Path cert = folder.resolve("cert.pem");
    Path key = folder.resolve("key.pem");
    InstalledRedis.writeSelfSignedCertificate("IP:127.0.0.1", cert, key);
    int port = Ports.free();
    String options = "--tls-port %s --tls-cert-file %s --tls-key-file %s --tls-ca-cert-file %2$s";
    String uri = "rediss://127.0.0.1:" + port;

    try (LocalServer server = InstalledRedis.single(options.formatted(port, cert, key).split(" "));
        Web2Plane untrusting = RedisFeatureCheck.open(uri)) {
      RedisFeatureCheck.runAgainst(uri + "?cacert=" + cert + "&cert=" + cert + "&key=" + key);

      assertThatThrownBy(untrusting.incidents()::state).hasMessageContaining("?cacert=FILE");
    }
  }
}
