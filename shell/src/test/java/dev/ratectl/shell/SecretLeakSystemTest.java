package dev.ratectl.shell;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.ratectl.chain.testing.FaultyProxy;
import dev.ratectl.servers.LocalRedis;
import dev.ratectl.servers.LocalServer;
import dev.ratectl.servers.Ports;
import dev.ratectl.shell.framework.spec.Command;
import dev.ratectl.shell.framework.spec.Option;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.p2p.solanaj.utils.Base58;
import tools.jackson.databind.json.JsonMapper;

/**
 * Plants a secret in each place where one can be given, and checks that it does not leak. The
 * prompt's history has its own test.
 */
class SecretLeakSystemTest {
  private static final String SECRET = "pLanted9Secret7";

  @TempDir Path home;
  private final List<String> secrets = new ArrayList<>(List.of(SECRET));
  private final StringBuilder seen = new StringBuilder();
  private Cli cli;

  @BeforeEach
  void newHome() {
    cli = SharedSandbox.seenFrom(home).with("RATECTL_TIMEOUT", "500ms");
  }

  @AfterEach
  void noSecretWasShownOrLeftBehind() throws IOException {
    try (Stream<Path> files = Files.walk(home)) {
      for (Path file : files.filter(Files::isRegularFile).toList()) {
        if (!file.toString().endsWith(".profile") && !file.getParent().equals(home)) {
          seen.append(Files.readString(file));
        }
      }
    }
    assertThat(seen).isNotEmpty().doesNotContain(secrets.toArray(String[]::new));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "url=http://127.0.0.1:PORT/v2/SECRET",
        "url=http://127.0.0.1:PORT/?api-key=SECRET",
        "url=http://me:SECRET@127.0.0.1:PORT",
        "url=htp://127.0.0.1:PORT/SECRET",
        "url=127.0.0.1:PORT/?api-key=SECRET",
        "redis=redis://:SECRET@127.0.0.1:PORT",
        "redis=rediss://me:SECRET@127.0.0.1:PORT",
        "redis=redis://me:a@b/SECRET^@127.0.0.1:PORT",
        "redis=me:SECRET@127.0.0.1:PORT",
        "mongo=mongodb://me:SECRET@127.0.0.1:PORT/db",
        "mongo=mongodb://me:SECRET%zz@127.0.0.1:PORT/db"
      })
  void inAUriAsAnOptionAVariableAScriptOrAProfile(String setting) {
    String[] parts =
        setting.replace("SECRET", SECRET).replace("PORT", "" + Ports.free()).split("=", 2);
    String option = " '--" + parts[0] + "=" + parts[1] + "'";
    String variable = "RATECTL_" + parts[0].toUpperCase(Locale.ROOT);

    assertNoLeak(cli, "doctor" + option);
    assertNoLeak(cli, "statsu" + option);
    assertNoLeak(cli, "status '" + parts[1] + "'");
    assertNoLeak(cli.with(variable, parts[1]), "status -o json");
    assertNoLeak(cli.reading("resume --plane all --dry-run" + option), "run -");
    assertNoLeak(cli, "profile add prod" + option);
    assertNoLeak(cli, "profile list -o json");
    assertNoLeak(cli, "profile show");
  }

  @Test
  void inTheErrorMessageOfANodeThatRejectsIt() {
    try (FaultyProxy node =
        new FaultyProxy(
            SharedSandbox.get("rpcUrl"),
            call -> FaultyProxy.Reply.error(-32401, "bad key " + SECRET))) {
      assertNoLeak(cli, "chain show --timeout 3s -u " + node.url() + "/?api-key=" + SECRET);
    }
    assertThat(seen).contains("bad key");
  }

  @Test
  void asAShortPasswordThatANodeEchoes() {
    secrets.add("qwxz");
    try (FaultyProxy node =
        new FaultyProxy(
            SharedSandbox.get("rpcUrl"), call -> FaultyProxy.Reply.error(401, "bad me:qwxz"))) {
      assertNoLeak(cli, "status --timeout 3s -u " + node.url().replace("://", "://me:qwxz@"));
    }
    assertThat(seen).contains("bad me:***");
  }

  /** Without AUTH, Redis quotes the start of the command's arguments in its error. */
  @Test
  void inTheReplyOfARedisThatEchoesIt(@TempDir Path data) {
    String cutShort = "correct-horse-" + "battery-".repeat(20);
    secrets.addAll(List.of("sesame", "correct-horse", "open sesame"));
    LocalServer redis = LocalRedis.start(data, Ports.free(), "--rename-command", "AUTH", "");
    try {
      for (String password : List.of(SECRET, "sesame", "open%20sesame", cutShort)) {
        Cli user = cli.with("RATECTL_REDIS", "redis://:" + password + "@127.0.0.1:" + redis.port());
        for (String line :
            List.of("caller blocked", "status", "doctor -o json", "watch --count 1")) {
          assertNoLeak(user, "--timeout 10s " + line);
        }
      }
    } finally {
      redis.close();
    }
    assertThat(seen).contains("unknown command", "***");
  }

  /** The secret is a plain word, so that only its place in the URI gives it away. */
  @ParameterizedTest
  @ValueSource(
      strings = {
        "redis://app:sesame@127.0.0.1:1",
        "http://127.0.0.1:1/a,http://127.0.0.1:2/?key=sesame"
      })
  void inAUriThatIsGivenInTheWrongPlace(String uri) {
    secrets.add("sesame");
    for (Command command : Cli.catalog().commands()) {
      for (Option<?> option : command.spec().options()) {
        // The unknown option stops the command once the value has been checked.
        if (option.form() != Option.Form.ARGUMENT
            && !List.of("endpoint", "identifier", "path", "user").contains(option.name())) {
          assertNoLeak(cli, command.spec().name() + " '" + option.label() + "=" + uri + "' --x");
        }
      }
    }
    for (String line :
        List.of(
            "URI",
            "-URI",
            "status -pURI",
            "status --redisURI",
            "status --timeout URI",
            "run URI",
            "rules validate URI -o json",
            "rules remove URI",
            "client block URI",
            "doctor -k URI",
            "doctor -k URI -o json",
            "pause --plane all --dry-run -k URI -o json")) {
      assertNoLeak(cli, line.replace("URI", "'" + uri + "'"));
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"KEYPAIR", "PROGRAM_ID", "LIMITER_PROGRAM_ID", "COMMITMENT", "NAMESPACE"})
  void inAUrlThatIsInTheWrongVariable(String name) {
    Cli user = cli.with("RATECTL_" + name, "http://127.0.0.1:1/" + SECRET);

    for (String line : List.of("status", "doctor", "watch --count 1", "profile add a --dry-run")) {
      assertNoLeak(user, line + " -o json");
    }
  }

  @Test
  void asAGeneratedPasswordThatIsTypedByItself() {
    assertNoLeak(
        cli.with("RATECTL_REDIS", "redis://:" + SECRET + "@127.0.0.1:1"), "status " + SECRET);
    assertNoLeak(cli.with("RATECTL_ADMIN_TOKEN", SECRET), "serve " + SECRET);
  }

  @Test
  void asATokenOfPlainWordsThatStraysIntoACommandLine() {
    secrets.add("open-sesame");
    Cli user = cli.with("RATECTL_ADMIN_TOKEN", "open-sesame");

    assertNoLeak(user, "status open-sesame -o json");
    assertNoLeak(user, "rules open-sesame");
    assertNoLeak(user.reading("status open-sesame"), "run -");
  }

  @Test
  void asAKeyInEveryWrongPlace() throws IOException {
    String json = Files.readString(Path.of(SharedSandbox.get("keypair"))).strip();
    int[] numbers = JsonMapper.shared().readValue(json, int[].class);
    byte[] bytes = new byte[numbers.length];
    for (int i = 0; i < bytes.length; i++) {
      bytes[i] = (byte) numbers[i];
    }
    String base58 = Base58.encode(bytes);
    secrets.addAll(List.of(base58.substring(0, 24), json.substring(1, 25)));

    for (String key : List.of(base58, json)) {
      for (String line :
          List.of(
              "pause -k",
              "pause --fee-payer",
              "pause --program-id",
              "profile add a -k",
              "client block",
              "rules validate",
              "")) {
        assertNoLeak(cli, line + " '" + key + "'");
      }
      assertNoLeak(cli.with("RATECTL_KEYPAIR", key), "status");
      assertNoLeak(cli.with("K", key + "0"), "wallet address -k env:K");
      assertNoLeak(cli.reading(key + "0"), "wallet address -k -");
      Path file = Files.writeString(home.resolve("key"), key);
      for (String line : List.of("run", "rules validate", "client block --file", "chain submit")) {
        assertNoLeak(cli, line + " " + file);
      }
      assertNoLeak(cli, "rules replay " + file);
    }
  }

  @Test
  void asTheGatewaysTokenAndJwtSecret() {
    Cli.Running serve =
        SharedSandbox.seenFrom(home)
            .with("RATECTL_ADMIN_TOKEN", SECRET + "-token-long-enough-to-be-one")
            .with("RATECTL_JWT_SECRET", SECRET + "-jwt-secret-of-more-than-32-bytes")
            .start("serve -v --port 0 --admin-port 0");
    await().atMost(Duration.ofMinutes(2)).until(() -> serve.out().toString().contains("http://"));

    Cli.Run run = serve.interrupt().exits(0);

    seen.append(run.out()).append(run.err());
  }

  private void assertNoLeak(Cli user, String line) {
    Cli.Run run = user.run("-v " + line);
    assertThat(run.out() + run.err()).as(line).doesNotContain(secrets.toArray(String[]::new));
    seen.append(run.out()).append(run.err());
  }
}
