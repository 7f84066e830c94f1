package dev.ratectl.shell.commands.chain.support;

import static java.util.concurrent.TimeUnit.MINUTES;
import static org.assertj.core.api.Assertions.assertThat;

import dev.ratectl.chain.testing.FaultyProxy;
import dev.ratectl.chain.testing.FaultyProxy.Call;
import dev.ratectl.chain.testing.FaultyProxy.Reply;
import dev.ratectl.chain.testing.TestLimiter;
import dev.ratectl.shell.Cli;
import dev.ratectl.shell.Ratectl;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.KeyStore;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import javax.net.ssl.KeyManagerFactory;
import javax.net.ssl.SSLContext;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Runs ratectl in a JVM of its own, since trust, tunnel passwords and the heap are set per JVM. */
class RpcNetworkSystemTest {
  private static final String STORE_PASSWORD = "for-this-test";
  private static final String SHOW = "chain show -u https://node.invalid --rpc-header X-Key:k3y";

  @TempDir static Path home;
  private static SSLContext tls;

  private final TestLimiter limiter = TestLimiter.shared();

  @BeforeAll
  static void makeCertificate() throws Exception {
    String keytool =
        "-genkeypair -keyalg EC -dname CN=node -ext SAN=dns:node.invalid,ip:127.0.0.1"
            + " -keystore keys.p12 -storepass "
            + STORE_PASSWORD;
    exec("keytool", List.of(keytool.split(" ")), Map.of()).exits(0);
    char[] password = STORE_PASSWORD.toCharArray();
    var keys = KeyManagerFactory.getInstance(KeyManagerFactory.getDefaultAlgorithm());
    keys.init(KeyStore.getInstance(home.resolve("keys.p12").toFile(), password), password);
    tls = SSLContext.getInstance("TLS");
    tls.init(keys.getKeyManagers(), null, null);
    Files.writeString(home.resolve("hosts"), "127.0.0.1 localhost\n");
  }

  @Test
  void theProxyGetsOnlyItsPasswordAndTheNodeOnlyItsKey() throws Exception {
    try (FaultyProxy node = limiter.proxy(Call::forward);
        var proxy = new TunnelProxy(tls, node.url(), "me:p@ssword")) {
      ratectl(SHOW, Map.of("HTTPS_PROXY", "http://me:p%40ssword@" + proxy.address())).exits(0);

      assertThat(proxy.requests())
          .isNotEmpty()
          .allMatch(head -> head.startsWith("CONNECT node.invalid:443 ") && !head.contains("k3y"));
      assertThat(node.calls())
          .isNotEmpty()
          .allMatch(call -> call.header("X-Key").equals("k3y"))
          .allMatch(call -> call.header("Proxy-Authorization").isEmpty());
    }
  }

  @Test
  void aWrongPasswordIsOfferedOnceAndNotShown() throws Exception {
    try (var proxy = new TunnelProxy(tls, limiter.chain().url(), "me:p@ssword")) {
      Cli.Run run =
          ratectl(SHOW + " -v", Map.of("https_proxy", "me:hunter2222@" + proxy.address()));

      assertThat(run.exits(1).err())
          .contains("refused the user name or password")
          .doesNotContain("hunter2222");
      assertThat(proxy.requests()).filteredOn(head -> head.contains(": Basic ")).hasSize(1);
    }
  }

  @Test
  void aSocksProxyCarriesTheRequests() throws Exception {
    try (var proxy = new TunnelProxy(tls, limiter.chain().url(), "")) {
      var variables = Map.of("ALL_PROXY", "socks5://" + proxy.address(), "NO_PROXY", "<-loopback>");
      ratectl("chain show -u https://" + proxy.address(), variables).exits(0);

      assertThat(proxy.requests()).contains("SOCKS");
    }
  }

  @Test
  void anEndlessListingEndsAtItsLimitInA256MegabyteHeap() throws Exception {
    limiter.client();
    try (FaultyProxy node =
        limiter.proxy(
            call ->
                call.is("getProgramAccounts")
                    ? Reply.endless(
                            "{\"result\":[", call.forward().result().get("value").get(0) + ",")
                        .gzipped()
                    : call.forward())) {
      assertThat(ratectl("client list -u " + node.url(), Map.of()).exits(1).err())
          .contains("more than 64 MiB, which is the limit for a listing")
          .doesNotContain("providers turn off");
    }
  }

  private Cli.Run ratectl(String line, Map<String, String> variables) throws Exception {
    var words =
        new ArrayList<>(
            List.of(
                "-Xmx256m",
                "-XX:TieredStopAtLevel=1",
                "-Djdk.net.hosts.file=hosts",
                "-Djavax.net.ssl.trustStore=keys.p12",
                "-Djavax.net.ssl.trustStorePassword=" + STORE_PASSWORD,
                "-cp",
                System.getProperty("java.class.path"),
                Ratectl.class.getName()));
    words.addAll(List.of((line + " --timeout 2m --program-id " + limiter.program()).split(" ")));
    return exec("java", words, variables);
  }

  private static Cli.Run exec(String tool, List<String> words, Map<String, String> variables)
      throws Exception {
    var builder =
        new ProcessBuilder(Path.of(System.getProperty("java.home"), "bin", tool).toString());
    builder.command().addAll(words);
    builder.environment().clear();
    builder.environment().putAll(Cli.in(home).variables());
    builder.environment().putAll(variables);
    Path out = home.resolve("out");
    Path err = home.resolve("err");
    Process process =
        builder
            .directory(home.toFile())
            .redirectOutput(out.toFile())
            .redirectError(err.toFile())
            .start();
    try {
      assertThat(process.waitFor(3, MINUTES)).isTrue();
      return new Cli.Run(process.exitValue(), Files.readString(out), Files.readString(err));
    } finally {
      process.destroyForcibly();
    }
  }
}
