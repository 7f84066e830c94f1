package dev.ratectl.shell.framework.parsing;

import static org.assertj.core.api.Assertions.assertThat;

import dev.ratectl.shell.Cli;
import dev.ratectl.shell.framework.settings.RatectlHome;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class CommandCompleterTest {
  @TempDir Path home;

  @ParameterizedTest
  @CsvSource({
    "'sand', sandbox",
    "'chain admin a', accept",
    "'-o json rules sy', sync",
    "'help chain gu', guardian",
    "'chain set --max', --max-requests",
    "'chain set --mode t', token_bucket",
    "'pause --plane=w', --plane=web2",
    "'completion z', zsh"
  })
  void theOnlyMatchingWordIsOffered(String line, String word) {
    assertThat(words(line)).containsExactly(word);
  }

  @Test
  void profilesWalletsAndFilesAreOfferedWhereTheyFit() {
    Cli cli = Cli.in(home);
    cli.run("profile add staging --redis redis://127.0.0.1:1").exits(0);
    String wallet = cli.json("wallet new", home.resolve("k.json")).get("address").asString();

    assertThat(words("status -p ")).containsExactly("staging");
    assertThat(words("client block ")).containsExactly(wallet);
    assertThat(complete("rules sync ").files()).isTrue();
    assertThat(complete("rules ").files()).isFalse();
  }

  private List<String> words(String line) {
    return complete(line).proposals().stream().map(CommandCompleter.Proposal::word).toList();
  }

  private CommandCompleter.Completions complete(String line) {
    List<String> words = List.of(line.split(" ", -1));
    return new CommandCompleter(Cli.catalog(), new RatectlHome(Cli.in(home).variables()))
        .complete(words.subList(0, words.size() - 1), words.get(words.size() - 1));
  }
}
