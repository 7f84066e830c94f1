package dev.ratectl.shell.framework.output;

import static dev.ratectl.shell.framework.output.MarkdownSyntax.untrustedProse;
import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class MarkdownSyntaxTest {
  @Test
  void plainWordsStayProse() {
    assertThat(
            untrustedProse(
                "1,200 (12.5%) of the rule \"site-wide\" come from 10.0.0.5, so add --trusted-hop 10.0.0.0/8."))
        .isEqualTo(
            "1,200 (12.5%) of the rule \"site-wide\" come from `10.0.0.5`, so add `--trusted-hop 10.0.0.0/8`.");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "@me",
        "#1",
        "GH-1",
        "deadbeef",
        "(1234567)",
        "www",
        "www.example.com",
        "https://example.com",
        "me@example.com",
        "[a](b)",
        "<img>",
        "&commat;me",
        ":smile",
        "*a*",
        "_a_",
        "$a$",
        "\\"
      })
  void whatGitHubCouldInterpretIsCode(String word) {
    assertThat(untrustedProse("see " + word + ": here")).isEqualTo("see `" + word + "`: here");
  }

  @Test
  void nothingEndsACodeSpanOrTheLine() {
    assertThat(untrustedProse("a ` @me b\n#1 c")).isEqualTo("a `\\u0060 @me b\\u000a#1` c");
  }
}
