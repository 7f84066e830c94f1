package dev.ratectl.shell.framework.output;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.PrintWriter;
import java.io.StringWriter;
import java.util.function.Consumer;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;

class TextOutputTest {
  private static final String ADDRESS = "4Nd1mBQtrMJVYVfKf2PJy9NZUZdTAsp7D4xWLs4gDB4T";

  @Test
  void aTableWrapsItsProseToFit() {
    assertThat(
            print(
                32,
                text ->
                    text.table("RULE", "WHY")
                        .row("login", "an endpoint rule beats a global one")
                        .row("界面", null)))
        .isEqualTo(
            """
            RULE   WHY
            login  an endpoint rule beats a
                   global one
            界面   -
            """);
  }

  @Property(seed = "1", tries = 60)
  void noWidthCutsAnAddressAndEveryWidthThatCanHoldOneIsKept(
      @ForAll @IntRange(min = 20, max = 120) int width) {
    String printed =
        print(
            width,
            text ->
                text.field("upgrade authority", ADDRESS, " and then some more words")
                    .table("WALLET", "COUNT", "REASON")
                    .row(ADDRESS, 12, "a reason that is far too long for a narrow window"));

    assertThat(printed.split(ADDRESS, -1)).hasSize(3);
    assertThat(printed.lines())
        .allMatch(line -> line.length() <= Math.max(width, ADDRESS.length() + 2));
  }

  @Test
  void controlCharactersInUntrustedTextAreEscaped() {
    String hostile = "a\033[2Jb\nc\u202ed\u009b";

    assertThat(print(200, text -> text.line(hostile).field("x", hostile).table("Y").row(hostile)))
        .doesNotContain("\033", "\u202e", "\u009b")
        .hasLineCount(4);
    assertThat(print(200, text -> text.data(hostile))).isEqualTo("a\\u001b[2Jb\nc\\u202ed\\u009b");
  }

  private static String print(int width, Consumer<TextOutput> result) {
    StringWriter out = new StringWriter();
    TextOutput text = new TextOutput(new PrintWriter(out), false, () -> width);
    result.accept(text);
    text.finish();
    return out.toString();
  }
}
