package dev.ratectl.starter;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.ratectl.rules.plane.Web2Plane;
import dev.ratectl.servers.LocalRedis;
import dev.ratectl.servers.LocalServer;
import dev.ratectl.servers.Ports;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.springframework.boot.autoconfigure.AutoConfigurations;
import org.springframework.boot.test.context.runner.WebApplicationContextRunner;

/** Connects to secured servers with nothing but the application's own Redis properties. */
class ApplicationRedisSystemTest {
  private static final String PASSWORD = "p@ss:/+%#?&,word";

  @TempDir Path folder;
  private final int port = Ports.free();

  @Test
  void aUserAndAPemBundleWithAClientCertificateAreUsed() throws IOException {
    Path cert = folder.resolve("cert.pem");
    Path key = folder.resolve("key.pem");
    run(
        "openssl req -x509 -newkey rsa:2048 -nodes -days 2 -subj /CN=test"
            + " -addext subjectAltName=IP:127.0.0.1 -out %s -keyout %s".formatted(cert, key));
    int tlsPort = Ports.free();
    String options =
        "--tls-port %s --tls-cert-file %s --tls-key-file %s --tls-ca-cert-file %2$s"
            .formatted(tlsPort, cert, key);
    try (LocalServer server = LocalRedis.startInstalled(folder, port, options.split(" "))) {
      redisCli("acl setuser shop on >" + PASSWORD + " ~* &* +@all");
      redisCli("config set requirepass another");

      assertConnects(
          "standalone",
          "spring.data.redis.host=127.0.0.1",
          "spring.data.redis.port=" + tlsPort,
          "spring.data.redis.username=shop",
          "spring.data.redis.database=3",
          "spring.data.redis.ssl.bundle=cache",
          "spring.ssl.bundle.pem.cache.truststore.certificate=file:" + cert,
          "spring.ssl.bundle.pem.cache.keystore.certificate=" + cert,
          "spring.ssl.bundle.pem.cache.keystore.private-key=" + key);
    }
  }

  @Test
  void theNodesOfAClusterAreUsed() throws IOException {
    String options =
        "--cluster-enabled yes --cluster-announce-ip 127.0.0.1 --cluster-port " + Ports.free();
    try (LocalServer server = LocalRedis.startInstalled(folder, port, options.split(" "))) {
      redisCli("cluster addslotsrange 0 16383");
      redisCli("config set requirepass " + PASSWORD);

      assertConnects(
          "cluster", "spring.data.redis.cluster.nodes=127.0.0.1:%s,127.0.0.1:%<s".formatted(port));
    }
  }

  @Test
  void sentinelsWithTheirOwnPasswordAreUsed() throws IOException {
    int sentinelPort = Ports.free();
    Path settings =
        Files.writeString(
            folder.resolve("sentinel.conf"),
            """
            bind 127.0.0.1
            port %s
            requirepass watch&word
            sentinel monitor limits 127.0.0.1 %s 1
            sentinel auth-pass limits %s
            """
                .formatted(sentinelPort, port, PASSWORD));
    try (LocalServer server = LocalRedis.startInstalled(folder, port, "--requirepass", PASSWORD)) {
      Process sentinel =
          new ProcessBuilder("redis-server", settings.toString(), "--sentinel")
              .redirectOutput(ProcessBuilder.Redirect.DISCARD)
              .start();
      try {
        assertConnects(
            "through Sentinel",
            "spring.data.redis.sentinel.nodes=127.0.0.1:%s,127.0.0.1:%<s".formatted(sentinelPort),
            "spring.data.redis.sentinel.master=limits",
            "spring.data.redis.sentinel.password=watch&word");
      } finally {
        sentinel.destroyForcibly().onExit().join();
      }
    }
  }

  private static void assertConnects(String topology, String... properties) {
    new WebApplicationContextRunner()
        .withConfiguration(AutoConfigurations.of(RatectlAutoConfiguration.class))
        .withPropertyValues("spring.data.redis.password=" + PASSWORD)
        .withPropertyValues(properties)
        .run(
            context -> {
              Web2Plane plane = context.getBean(Web2Plane.class);
              await()
                  .atMost(Duration.ofSeconds(30))
                  .untilAsserted(
                      () -> assertThat(plane.health().redis().detail()).endsWith(topology));
              assertThat(context.getBean(HealthDetails.class).current().toString())
                  .contains("127.0.0.1")
                  .doesNotContain("word", "shop", ".pem");
            });
  }

  private void redisCli(String command) throws IOException {
    run("redis-cli -e -h 127.0.0.1 -p " + port + " " + command);
  }

  private static void run(String command) throws IOException {
    Process process =
        new ProcessBuilder(List.of(command.split(" "))).redirectErrorStream(true).start();
    List<String> output = process.inputReader().lines().toList();
    assertThat(process.onExit().join().exitValue()).as("%s", output).isZero();
  }
}
