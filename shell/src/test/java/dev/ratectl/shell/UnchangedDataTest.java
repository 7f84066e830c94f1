package dev.ratectl.shell;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.UUID;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The other half of {@link SecretLeakSystemTest}: masking must never change a user's own data. */
class UnchangedDataTest {
  @TempDir Path home;
  private Cli cli;

  @BeforeEach
  void newNamespace() {
    cli = SharedSandbox.seenFrom(home).with("RATECTL_NAMESPACE", UUID.randomUUID());
  }

  @ParameterizedTest
  @ValueSource(strings = {"customers", "tenant-7f3a9c1e5b"})
  void aResultKeepsTextThatIsAlsoASecret(String word) {
    Cli user = withSecret(word);
    String endpoint = "/v1/" + word;
    String reason = "Abuse of " + word;
    user.run("rules add --yes --target ip --limit 5 --window 1m", word, "--endpoint", endpoint)
        .exits(0);
    user.run("caller block --user", word, "--reason", reason).exits(0);

    for (String format : new String[] {" -o text", " -o json"}) {
      assertThat(user.run("rules export" + format).out())
          .contains(endpoint)
          .isEqualTo(cli.run("rules export" + format).out());
      assertThat(user.run("rules list" + format).out()).contains(endpoint).doesNotContain("***");
      assertThat(user.run("caller blocked" + format).out()).contains(reason).doesNotContain("***");
    }
    assertThat(user.run("rules remove", word).exits(1).err()).contains(endpoint);
  }

  @ParameterizedTest
  @ValueSource(strings = {"admin", "login", "customers", "checkout-service", "Billing2024"})
  void anErrorAndItsTraceKeepANameThatIsAlsoASecret(String word) throws IOException {
    Cli user = withSecret(word).with("RATECTL_REDIS", "redis://:" + word + "@127.0.0.1:1");
    String endpoint = "https://api.example.com/" + word;
    Path file =
        Files.writeString(
            home.resolve(word + ".yaml"),
            "rules: [{name: a, target: ip, limit: 1, window: 1m, endpoint: '" + endpoint + "'}]");

    Cli.Run invalid = user.run("-v -o json rules validate", file).exits(64);
    Cli.Run extra = user.with("RATECTL_ADMIN_TOKEN", "").run("rules list", word).exits(64);

    assertThat(invalid.out()).contains(file.toString(), endpoint);
    assertThat(invalid.err()).contains(file.toString(), endpoint).doesNotContain("***");
    assertThat(extra.err()).contains('"' + word + '"');
  }

  @Test
  void aUserIdOrAReasonMayLookLikeAUri() {
    String user = "spiffe://example.org/payments";
    String reason = "See https://wiki.example.com/incidents?id=20240517";

    Cli.Run blocked = cli.run("-o json caller block --user", user, "--reason=" + reason).exits(0);
    Cli.Run refused = cli.run("rules add a --endpoint https://example.com/a --limit 1 --window 1");

    assertThat(blocked.out()).contains(user);
    assertThat(cli.run("caller blocked").out()).contains(user, reason);
    assertThat(refused.exits(64).err()).contains("https://example.com/a");
  }

  private Cli withSecret(String word) {
    return cli.with("RATECTL_URL", SharedSandbox.get("rpcUrl") + "/" + word)
        .with("RATECTL_ADMIN_TOKEN", word);
  }
}
