package dev.ratectl.rules.model;

import static org.assertj.core.api.Assertions.assertThat;

import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.Chars;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class RequestPathTest {
  @ParameterizedTest
  @ValueSource(
      strings = {
        "/login/",
        "//login",
        "/LOGIN",
        "/%6Cogin",
        "/x/../login",
        "/login;a=1",
        "/login?a=/b",
        "/./login",
        "/../../login",
        "/x/%2e%2E/login",
        "/x/..;a/login",
        "/login%3Ba",
        "/login#top",
        "http://example.com/login",
        "login"
      })
  void everySpellingOfLoginIsLogin(String target) {
    assertThat(RequestPath.of(target).segments()).containsExactly("login");
  }

  @ParameterizedTest
  @CsvSource({
    "/a%2Fb, a/b",
    "/%256C, %6c",
    "/100%, 100%",
    "/%zz%4, %zz%4",
    "/caf%C3%A9, café",
    "/%E9%41%C3, %e9a%c3",
    "/É, É",
    "/a+b, a+b",
    "/%F0%9F%98%80, 😀"
  })
  void aSegmentIsDecodedOnceAndABadEscapeStays(String target, String segment) {
    assertThat(RequestPath.of(target).segments()).containsExactly(segment);
  }

  @Test
  void theRootHasNoSegment() {
    assertThat(RequestPath.of("/?x").segments()).isEmpty();
    assertThat(RequestPath.of("http://example.com?x=/y")).hasToString("/");
  }

  @Property(seed = "1", tries = 500)
  void noTextFailsOrLeavesADotSegment(
      @ForAll @Chars({'/', '.', '%', '2', 'e', 'F', ';', ':', 'C', '3'}) String target) {
    assertThat(RequestPath.of(target).segments()).doesNotContain("", ".", "..");
  }
}
