package dev.ratectl.rules.redis;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.time.Duration;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class RedisAddressTest {
  @ParameterizedTest
  @ValueSource(
      strings = {
        "://u:secret@a:1/2",
        "s://:secret@a:1,b:2",
        "-sentinel://:secret@a:1#main",
        "s-sentinel://a:1,b:2#main"
      })
  void aValkeySchemeMeansTheSameAsItsRedisScheme(String rest) {
    RedisAddress valkey = parse("valkey" + rest);

    assertThat(valkey.seeds()).isEqualTo(parse("redis" + rest).seeds());
    assertThat(valkey.seeds().get(0).isSsl()).isEqualTo(rest.startsWith("s"));
    assertThat(valkey.toString()).startsWith("valkey").doesNotContain("secret");
  }

  @Test
  void noPartOfSentinelsPasswordIsReadAsAParameterOrPrinted() {
    RedisAddress address = parse("redis-sentinel://a:1?sentinelPassword=x%26database=7#main");

    assertThat(address.seeds().get(0).getDatabase()).isZero();
    assertThat(address).hasToString("redis-sentinel://a:1");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "redis://a:1?sentinelPassword=hunter2",
        "redis-sentinel://a:1?sentinelUsername=hunter2#main",
        "redis-sentinel://a:1?sentinelPassword=#main",
        "redis-sentinel://a:1?sentinelPassword=a,hunter2#main",
        "redis-sentinel://a:1?sentinelPassword=hunter2%#main"
      })
  void aLoginForSentinelThatCannotWorkIsRefusedAndNotRepeated(String uri) {
    assertThatThrownBy(() -> RedisUriSyntax.check(uri))
        .hasMessageContaining("sentinelPassword")
        .hasMessageNotContaining("hunter2");
  }

  private static RedisAddress parse(String uri) {
    return new RedisAddress(uri, Duration.ofSeconds(1));
  }
}
