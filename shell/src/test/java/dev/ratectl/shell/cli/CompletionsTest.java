package dev.ratectl.shell.cli;

import static org.assertj.core.api.Assertions.assertThat;

import dev.ratectl.shell.Cli;
import dev.ratectl.shell.settings.Home;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class CompletionsTest {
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
  void theOneWordThatFitsIsOffered(String line, String word) {
    assertThat(words(line)).containsExactly(word);
  }

  @Test
  void profilesWalletsAndFilesAreOfferedWhereTheyFit() {
    Cli cli = Cli.in(home);
    cli.run("profile add staging --redis redis://127.0.0.1:1").exits(0);
    String wallet = cli.json("wallet new", home.resolve("k.json")).get("address").asString();

    assertThat(words("status -p ")).containsExactly("staging");
    assertThat(words("client block ")).containsExactly(wallet);
    assertThat(offer("rules sync ").files()).isTrue();
    assertThat(offer("rules ").files()).isFalse();
  }

  private List<String> words(String line) {
    return offer(line).proposals().stream().map(Completions.Proposal::word).toList();
  }

  private Completions.Offer offer(String line) {
    List<String> words = List.of(line.split(" ", -1));
    return new Completions(Cli.catalog(), new Home(Cli.in(home).variables()))
        .offer(words.subList(0, words.size() - 1), words.get(words.size() - 1));
  }
}
