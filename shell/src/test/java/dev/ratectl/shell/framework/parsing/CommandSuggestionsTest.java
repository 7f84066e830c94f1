package dev.ratectl.shell.framework.parsing;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowable;

import dev.ratectl.shell.Cli;
import dev.ratectl.shell.framework.spec.Option;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class CommandSuggestionsTest {
  private static final CommandCatalog CATALOG = Cli.catalog();

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          unpause                        | resume
          UNPAUSE                        | resume
          upause                         | resume
          chain unpause                  | resume
          chain pause                    | pause
          stop                           | pause
          sandbox stop                   | sandbox down
          block 192.0.2.1                | caller block, client block
          blokc                          | caller block, client block
          ban                            | caller block, client block
          unban                          | caller unblock, client unblock
          unblock                        | caller unblock, client unblock
          caller unban                   | caller unblock
          caller ublock                  | unblock
          caller nblock                  | unblock
          client blocked                 | client list --blocked
          chain block                    | client block
          rules apply rules.yaml         | rules sync
          chain apply                    | chain sync
          chain guardian unset           | chain guardian clear
          logs                           | audit, watch
          rules logs                     | rules history
          config                         | profile show, profile set, chain show
          stat                           | status
          client block --ip 192.0.2.0/24 | caller block --ip 192.0.2.0/24
          client unblock --user=ana      | caller unblock --user ana
          pause web2                     | --plane web2
          resume ALL                     | --plane ALL
          chain set token-bucket         | --mode token-bucket
          status json                    | --output json
          pause --plane chain web2       | ''
          pause true                     | ''
          caller block missing.txt       | ''
          client unregister              | ''
          program undeploy               | ''
          profile set a --unprotected    | ''
          """)
  void meaningComesFirstAndTheOppositeIsNeverSuggested(String line, String expected) {
    String question = errorOf(line).replaceFirst("(?s).*?(Did you mean [^?]*|$).*", "$1");

    assertThat(Pattern.compile("\"([^\"]+)\"").matcher(question).results().map(r -> r.group(1)))
        .containsExactly(expected.isEmpty() ? new String[0] : expected.split(", ", -1));
  }

  @Test
  void severalChoicesComeWithTheirSummaries() {
    assertThat(errorOf("block"))
        .contains("\n  client block  Deny every request from these wallets");
  }

  @ParameterizedTest
  @CsvSource({
    "client block 203.0.113.7, `caller block --ip 203.0.113.7`",
    "client unblock 2001:db8::/48, `caller unblock --ip 2001:db8::/48`"
  })
  void anAddressInPlaceOfAWalletGetsTheOtherCommand(String line, String command) {
    assertThat(errorOf(line)).contains(command);
  }

  @ParameterizedTest
  @CsvSource({"caller block", "caller unblock", "client block", "client unblock"})
  void aFileInPlaceOfOneEntryGetsTheFileOption(String command, @TempDir Path folder)
      throws IOException {
    Path file = Files.createFile(folder.resolve("botnet.txt"));

    assertThat(errorOf(command + " " + file)).endsWith(" Did you mean \"--file " + file + "\"?");
  }

  @Test
  void everySynonymLeadsToACommandAndIsNoneItself() {
    for (var entry : CATALOG.synonyms()) {
      List<String> words = ShellWords.split(entry.getKey());
      List<String> name = words.stream().filter(word -> !word.startsWith("-")).toList();

      assertThat(CATALOG.find(name)).as(entry.getKey()).isPresent();
      assertThat(CATALOG.find(name).orElseThrow().spec().options().stream().map(Option::label))
          .containsAll(words.subList(name.size(), words.size()));
      assertThat(entry.getValue())
          .allSatisfy(synonym -> assertThat(CATALOG.find(ShellWords.split(synonym))).isEmpty());
    }
  }

  private static String errorOf(String line) {
    return String.valueOf(
        catchThrowable(() -> CommandLine.parse(CATALOG, ShellWords.split(line))).getMessage());
  }
}
