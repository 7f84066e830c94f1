package dev.ratectl.shell.commands.operations.top;

import static dev.ratectl.shell.commands.operations.top.Web2Traffic.requestFrom;
import static dev.ratectl.shell.commands.operations.top.Web2Traffic.send;
import static org.assertj.core.api.Assertions.assertThat;

import dev.ratectl.rules.model.Request;
import dev.ratectl.shell.Cli;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import tools.jackson.databind.JsonNode;

/** Whatever {@code top} or {@code violations} prints goes into the {@code caller} commands. */
class PastedCallersSystemTest {
  private static final List<String> ODD_IDS =
      List.of(
          "--help",
          "-y",
          "-bob",
          " o'brien $(id) `id` #1 ",
          "red\033[31m\n\u202e\u200bzoë",
          "\\u0061dmin",
          "a long id " + "x".repeat(600),
          "y".repeat(255) + "😀 and more");

  @TempDir Path home;
  private Cli cli;

  @BeforeEach
  void useNewNamespace() {
    cli = Web2Traffic.newNamespace(home);
  }

  @ParameterizedTest
  @ValueSource(strings = {"top", "violations"})
  void everyPrintedUserCanBeShownResetAndBlocked(String command) {
    Map<Request, Integer> traffic = new HashMap<>();
    for (int i = 0; i < ODD_IDS.size(); i++) {
      traffic.put(requestFrom("192.0.2.1").withUser(ODD_IDS.get(i), null), 20 - i);
    }
    send(cli, traffic);

    List<String> printed =
        firstColumn(command).stream().filter(word -> !word.equals("192.0.2.1")).toList();

    assertThat(printed).hasSameSizeAs(ODD_IDS).contains("' o'\\''brien $(id) `id` #1 '");
    for (int i = 0; i < printed.size(); i++) {
      assertRoundTrip("--user " + printed.get(i), "user " + ODD_IDS.get(i));
      assertThat(cli.json("caller blocked").at("/blocks/0/user").asString())
          .isEqualTo(ODD_IDS.get(i));
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"top", "violations", "top --by network"})
  void everyPrintedAddressAndNetworkCanBeShownResetAndBlocked(String command) {
    send(cli, Map.of(requestFrom("2001:db8:0:7::1"), 7, requestFrom("203.0.113.9"), 6));

    List<String> printed = firstColumn(command);

    assertThat(printed).hasSize(2);
    assertRoundTrip("--ip " + printed.get(0), "ip 2001:db8:0:7::/64");
    assertRoundTrip("--ip " + printed.get(1), "ip 203.0.113.9");
  }

  @Test
  void aNetworkHasTheCountersOfAllItsCallersAndIsBlockedOnlyAsAWhole() {
    send(
        cli,
        Map.of(
            requestFrom("10.0.0.0"), 1, requestFrom("10.0.0.255"), 2, requestFrom("10.0.1.0"), 3));
    cli.run("caller block --ip 10.0.0.0/25").exits(0);

    JsonNode network = cli.json("caller show --ip 10.0.0.0/24 --path /");

    assertThat(network.get("counters").findValuesAsString("caller"))
        .containsExactly("ip 10.0.0.0", "ip 10.0.0.255");
    assertThat(network.get("blocked").asBoolean()).isFalse();
    assertThat(network.get("remaining").isNull()).isTrue();
    Cli.Run wide = cli.run("caller show --ip 10.0.0.0/8").exits(0);
    assertThat(wide.out()).contains("is not blocked as a whole", "ip 10.0.1.0");
    assertThat(wide.err()).contains("This covers 3 that the statistics have recorded");
  }

  @Test
  void aCutIdThatNamesNoSingleUserIsRefused() {
    String shared = "s".repeat(256);
    Request request = requestFrom("192.0.2.1");
    send(
        cli,
        Map.of(
            request.withUser(shared + "1", null), 6,
            request.withUser(shared + "2", null), 6,
            request.withUser("h".repeat(2_000), null), 6));

    assertThat(cli.run("caller block --user", shared + "…").exits(64).err())
        .contains("2 recent users match");
    assertThat(cli.run("caller show --user", "h".repeat(256) + "…").exits(64).err())
        .contains("only the start of a user id");
    assertThat(cli.run("caller reset --user", "h".repeat(1_024) + "…").exits(64).err())
        .contains("only the start of a user id");
  }

  /** Returns the callers as an operator would copy them: the text before the next column. */
  private List<String> firstColumn(String command) {
    return cli.run(command)
        .exits(0)
        .out()
        .lines()
        .filter(line -> line.matches(".*  \\d+"))
        .map(line -> line.substring(0, line.indexOf("  ")))
        .toList();
  }

  private void assertRoundTrip(String pasted, String counterOwner) {
    assertThat(cli.json("caller show " + pasted).get("counters").findValuesAsString("caller"))
        .containsExactly(counterOwner);
    assertThat(cli.json("caller reset " + pasted).get("changed").asBoolean()).isTrue();
    cli.run("caller block " + pasted).exits(0);

    JsonNode after = cli.json("caller show " + pasted);
    assertThat(after.get("counters")).isEmpty();
    assertThat(after.get("blocked").asBoolean()).isTrue();
  }
}
