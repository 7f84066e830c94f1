package dev.ratectl.shell.commands.chain.config.file;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.ratectl.chain.admin.LimitChange;
import dev.ratectl.chain.keys.Address;
import dev.ratectl.chain.limiter.Mode;
import dev.ratectl.chain.sync.DesiredState;
import dev.ratectl.rules.file.DocumentCodec;
import dev.ratectl.rules.file.InvalidRules;
import dev.ratectl.shell.Cli;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ChainFileTest {
  private static final String WALLET = "9xQeWvG816bUx9EPjHmaT23yvVM2ZWbrrpZb9PusVFin";

  /** Other YAML parsers would take its last two wallets for numbers. */
  static final String EVERY_KEY =
      """
      version: 1
      program_id: BPFLoaderUpgradeab1e11111111111111111111111
      limits: { max_requests: 100, window: 1m, burst: 20, mode: token_bucket }
      guardian: none
      admin: 9xQeWvG816bUx9EPjHmaT23yvVM2ZWbrrpZb9PusVFin
      upgrade_authority: SysvarC1ock11111111111111111111111111111111
      blocked:
        - 11111111111111111111111111111111
        - 23456789123456789123456789123456789123456e12
      """;

  @TempDir Path home;

  @Test
  void whatIsWrittenParsesBackAndAnAddressOfDigitsSurvives() {
    DesiredState state = parse(EVERY_KEY);

    assertThat(state.limits()).isEqualTo(new LimitChange(100L, 60L, 20L, Mode.TOKEN_BUCKET));
    assertThat(state.guardian()).isEqualTo(DesiredState.Holder.NONE);
    assertThat(state.blocked())
        .map(Address::toString)
        .containsExactly("1".repeat(32), "23456789123456789123456789123456789123456e12");
    assertThat(parse(DocumentCodec.toYaml(ChainFile.tree(state)))).isEqualTo(state);
    assertThat(parse(DocumentCodec.toJson(ChainFile.tree(state)))).isEqualTo(state);
  }

  @Test
  void anAbsentKeyIsNotManagedAndAnEmptyListIs() {
    assertThat(parse("version: 1"))
        .isEqualTo(new DesiredState(null, DesiredState.NO_LIMITS, null, null, null, null));
    assertThat(parse("limits: {burst: 3}").limits())
        .isEqualTo(new LimitChange(null, null, 3L, null));
    assertThat(parse("blocked: []").blocked()).isEmpty();
  }

  @Test
  void letterCaseAndSeparatorsDoNotMatterOutsideAnAddress() {
    assertThat(
            parse(
                "Limits: {maxRequests: 5, WINDOW: 1 Hour, Mode: Token-Bucket}\nUpgrade Authority: NONE"))
        .isEqualTo(
            parse(
                "limits: {max_requests: 5, window: 1h, mode: token_bucket}\nupgrade_authority: none"));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          blocked:                         | write [] for none
          blocked: null                    | write [] for none
          blocked: ","                     | write [] for none
          guardian:                        | write none
          guardian: ~                      | write none
          limits: {burst: }                | "burst" has no value
          limits: 5                        | must be a mapping
          limits: {max_requests: 0}        | below 1
          limits: {burst: 1000000001}      | at most 1,000,000,000
          limits: {window: 367d}           | from 1s to 366d
          limits: {mode: sliding_window}   | fixed_window or token_bucket
          admin: none                      | always has an admin
          guardian: 11111111111111111111111111111111 | cannot hold a role
          gaurdian: none                   | Did you mean "guardian"?
          paused: true                     | unknown key "paused"
          version: 2                       | Upgrade ratectl
          rules: []                        | `rules validate`
          blocked: [0xabc]                 | "blocked": "0xabc" is not
          guardian: 0xabc                  | "guardian": "0xabc" is not
          '# Only a comment.'              | there are no keys
          [a, b]                           | there are no keys
          """)
  void aMistakeIsNamedWithItsLine(String file, String cause) {
    assertThatThrownBy(() -> parse(file))
        .isInstanceOf(InvalidRules.class)
        .hasMessageStartingWith("chain.yaml:1: ")
        .hasMessageContaining(cause);
  }

  @Test
  void aWalletThatIsListedTwiceCountsOnceWithAWarning() {
    ChainFile file = ChainFile.parse("blocked:\n- " + WALLET + "\n- " + WALLET, "f");

    assertThat(file.state().blocked()).containsExactly(Address.parse(WALLET));
    assertThat(file.warnings()).singleElement().asString().contains("f:3: ", "on line 2");
  }

  @Test
  void validateReadsAFileFromWindowsAndNeedsNoNode() throws IOException {
    Path file = home.resolve("chain.yaml");
    Files.writeString(file, "\uFEFF" + EVERY_KEY.replace("\n", "\r\n"), StandardCharsets.UTF_16LE);

    assertThat(Cli.in(home).run("chain validate", file).exits(0).out())
        .contains("is valid", "blocked (2 wallets)");
    assertThat(Cli.in(home).run("rules validate", file).exits(64).err())
        .contains("`chain validate`");
  }

  @Test
  void validateListsEveryProblemAndNeverEchoesASecretKey() {
    String secret = WALLET + WALLET;
    Cli.Run run =
        Cli.in(home)
            .reading("admin: " + secret + "\nblocked:\n  - " + WALLET + "\n  - 0xAbC\n")
            .run("chain validate - -o json")
            .exits(64);

    assertThat(run.json().get("problems").valueStream().map(each -> each.get("line").asInt()))
        .containsExactly(1, 4);
    assertThat(run.err()).contains("standard input:4: ", "not base58");
    assertThat(run.out() + run.err()).doesNotContain(secret);
  }

  private static DesiredState parse(String text) {
    return ChainFile.parse(text, "chain.yaml").state();
  }
}
