package dev.ratectl.rules.plane;

import static dev.ratectl.rules.EngineFixtures.eventually;
import static org.assertj.core.api.Assertions.assertThat;

import dev.ratectl.rules.InstalledRedis;
import dev.ratectl.servers.LocalServer;
import dev.ratectl.servers.Ports;
import java.nio.file.Path;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A cluster whose certificate has only a host name, while its node announces an IP address. */
class ClusterTlsSystemTest {
  private final int port = Ports.free();
  private LocalServer node;
  private String query;

  @BeforeEach
  void start(@TempDir Path folder) {
    Path cert = folder.resolve("cert.pem");
    Path key = folder.resolve("key.pem");
    InstalledRedis.writeSelfSignedCertificate("DNS:localhost", cert, key);
    String options =
        "--tls-port %s --tls-cert-file %s --tls-key-file %s --tls-ca-cert-file %2$s"
            + " --tls-auth-clients no --tls-cluster yes --cluster-enabled yes --cluster-port %s"
            + " --cluster-announce-ip 127.0.0.1";
    node = InstalledRedis.single(options.formatted(port, cert, key, Ports.free()).split(" "));
    InstalledRedis.redisCli(node.port(), "cluster addslotsrange 0 16383");
    eventually()
        .until(() -> InstalledRedis.redisCli(node.port(), "cluster info").contains("state:ok"));
    query = "?cacert=" + cert;
  }

  @AfterEach
  void stop() {
    node.kill();
  }

  @Test
  void theFailureNamesTheCauseAndEachRemedyWorks() {
    String uri = "rediss://localhost:" + port + query;
    try (Web2Plane plane = RedisFeatureCheck.open(uri)) {
      assertThat(plane.health().redis().detail())
          .contains("announces", "127.0.0.1", "cluster-announce-hostname", "verifyPeer=CA")
          .doesNotContain("?cacert=FILE");
    }

    assertThat(RedisFeatureCheck.runAgainst(uri + "&verifyPeer=CA")).endsWith("cluster");
    InstalledRedis.redisCli(node.port(), "config set cluster-announce-hostname localhost");
    assertThat(RedisFeatureCheck.runAgainst(uri)).endsWith("cluster");
  }

  @Test
  void aUriWhoseHostIsNotInTheCertificateIsNotBlamedOnTheCluster() {
    try (Web2Plane plane = RedisFeatureCheck.open("valkeys://127.0.0.1:" + port + query)) {
      assertThat(plane.health().redis().detail())
          .contains("a host name that the certificate lists")
          .doesNotContain("announces", "?cacert=FILE");
    }
  }
}
