package dev.ratectl.rules.text;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class TypoSuggestionsTest {
  private static final List<String> WORDS = List.of("limit", "window", "algorithm", "plan");

  @ParameterizedTest
  @CsvSource({"limt, limit", "WIDNOW, window", "algo, algorithm", "paln, plan", "colour,", "x,"})
  void onlyANearWordIsSuggested(String typed, String meant) {
    assertThat(TypoSuggestions.closest(typed, WORDS).orElse(null)).isEqualTo(meant);
  }

  @Test
  void quotedTextCanNeitherControlNorFloodATerminal() {
    assertThat(QuotedText.of("a\033[2J\n")).isEqualTo("\"a\\u001b[2J\\u000a\"");
    assertThat(QuotedText.of("x".repeat(10_000))).hasSizeLessThan(130).endsWith("...\"");
  }
}
