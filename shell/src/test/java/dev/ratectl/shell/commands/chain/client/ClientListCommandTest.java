package dev.ratectl.shell.commands.chain.client;

import static org.assertj.core.api.Assertions.assertThat;

import dev.ratectl.chain.TestChain;
import dev.ratectl.chain.keys.KeyFiles;
import dev.ratectl.chain.keys.Keypair;
import dev.ratectl.chain.testing.FaultyProxy;
import dev.ratectl.chain.testing.FaultyProxy.Reply;
import dev.ratectl.chain.testing.TestLimiter;
import dev.ratectl.shell.Cli;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import tools.jackson.databind.JsonNode;

class ClientListCommandTest {
  @TempDir static Path home;
  private static TestLimiter limiter;
  private static Cli cli;
  private static String exhausted;
  private static String light;
  private static String blocked;

  @BeforeAll
  static void registerThreeClients() {
    limiter = TestLimiter.deploy(TestChain.shared());
    KeyFiles.write(limiter.admin(), home.resolve("admin.json"));
    cli =
        Cli.in(home)
            .with("RATECTL_URL", limiter.chain().url())
            .with("RATECTL_PROGRAM_ID", limiter.program())
            .with("RATECTL_KEYPAIR", home.resolve("admin.json"));
    assertThat(cli.run("client list").exits(0).out()).contains("No client is registered");
    cli.run("chain set --max-requests 2").exits(0);
    exhausted = clientThatSent(2);
    light = clientThatSent(1);
    blocked = Keypair.generate().toString();
    cli.run("client block", blocked).exits(0);
  }

  @Test
  void eachLineSaysWhatClientShowSays() {
    JsonNode clients = cli.json("client list").get("clients");

    assertThat(wallets("")).containsExactlyInAnyOrder(exhausted, light, blocked).isSorted();
    for (JsonNode client : clients) {
      JsonNode shown = cli.json("client show", client.get("wallet").asString());
      for (String field :
          List.of("requestCount", "windowStart", "totalRequests", "blocked", "remaining")) {
        assertThat(client.required(field)).isEqualTo(shown.get(field));
      }
    }
  }

  @Test
  void filtersAndOrdersCombine() {
    assertThat(wallets("--blocked")).containsExactly(blocked);
    assertThat(wallets("--exhausted")).containsExactly(exhausted);
    assertThat(wallets("--blocked --exhausted")).isEmpty();
    assertThat(wallets("--min-total 1 --sort remaining")).containsExactly(exhausted, light);
    assertThat(wallets("--sort total")).containsExactly(exhausted, light, blocked);
    assertThat(cli.json("client list --sort recent").findValues("windowStart"))
        .map(start -> -start.asLong())
        .isSorted();
    assertThat(cli.run("client list --sort total --limit 1").exits(0).out())
        .contains(exhausted, "1 of 3 clients");
  }

  @Test
  void theCsvHoldsNoFormulaAndServesAsAFileOfWallets() throws IOException {
    String csv = cli.run("client list --blocked --csv").exits(0).out();
    Path file = Files.writeString(home.resolve("blocked.csv"), csv);

    assertThat(csv).matches("wallet,[a-zA-Z,]+\n" + blocked + ",0,\\d+,0,true,2\n");
    assertThat(cli.run("client unblock --dry-run --file", file).exits(0).out()).contains(blocked);
    cli.run("client list --csv -o json").exits(64);
  }

  @Test
  void whereGetProgramAccountsIsRefusedOnlyListingFails() {
    for (Reply refusal :
        List.of(Reply.error(-32010, "excluded from account secondary indexes"), Reply.http(403))) {
      try (FaultyProxy proxy =
          limiter.proxy(call -> call.is("getProgramAccounts") ? refusal : call.forward())) {
        Cli restricted = cli.with("RATECTL_URL", proxy.url());

        assertThat(restricted.run("client list").exits(1).err())
            .contains("needs getProgramAccounts", "--url");
        restricted.run("client show", light).exits(0);
        restricted.run("client block --dry-run", light).exits(0);
      }
    }
  }

  @Test
  void eightyColumnsHoldAClientOnOneLine() {
    assertThat(cli.narrowedTo(80).run("client list").exits(0).out().lines())
        .hasSize(5)
        .allMatch(line -> line.length() <= 80);
  }

  private static List<String> wallets(String options) {
    return cli.json("client list " + options).findValuesAsString("wallet");
  }

  private static String clientThatSent(int requests) {
    Keypair client = limiter.client();
    for (int i = 0; i < requests; i++) {
      limiter.direct().consume(limiter.direct().request(client, client));
    }
    return client.toString();
  }
}
