package dev.ratectl.rules.redis;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class EchoedPasswordsTest {
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          redis://app:admin@h             | true  | args: `app`, `admin`   | args: `app`, `***`
          redis://a%2Fb@h                 | true  | args: `a/b`            | args: `***`
          redis://h?sentinelPassword=x&a= | true  | args: `x`              | args: `***`
          redis://:password@h             | true  | bad username-password  | bad username-password
          redis://h:6379                  | true  | h:6379 is full         | h:6379 is full
          redis://admin:admin@h           | false | User admin may not     | User admin may not
          redis://:login@h                | false | no access to rl:login: | no access to rl:login:
          redis://:x7Kq2mZp9w@h           | false | key_x7Kq2mZp9w expired | key_*** expired
          """)
  void aPasswordIsMaskedUnlessItIsANameOutsideALogin(
      String uri, boolean refusedLogin, String error, String shown) {
    assertThat(EchoedPasswords.hide(error, uri, refusedLogin)).isEqualTo(shown);
  }
}
