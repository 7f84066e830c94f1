package dev.ratectl.shell.framework.output;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SecretMaskerTest {
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          redis://cache:6379/2                        | redis://cache:6379/2
          redis://:pw@cache                           | redis://:***@cache
          redis-sentinel://s:26379/1#main | redis-sentinel://s:26379/1#main
          mongodb+srv://db.example/app | mongodb+srv://db.example/app
          --redis=me:pw@cache:6379 | --redis=me:***@cache:6379
          -u rpc.example/?api-key=k | -u rpc.example/?api-key=***
          --user a@b.example --path /a?b=c | --user a@b.example --path /a?b=c
          redis://pw@cache                            | redis://***@cache
          rediss://app:p@s/s,w:rd@cache               | rediss://app:***@cache
          mongodb://u:pw@a,b/db?replicaSet=rs&token=t | mongodb://u:***@a,b/db?replicaSet=rs&token=***
          https://rpc.example/?api-key=k              | https://rpc.example/?api-key=***
          https://rpc.example?k                       | https://rpc.example?***
          https://a.example/v2/k,https://u:p@b.example | https://a.example/***,https://u:***@b.example
          https://a.example?x=1,https://b.example/k   | https://a.example?x=***,https://b.example/***
          use --redis='redis://:a b@cache' now        | use --redis='redis://:***@cache' now
          -u "https://a.example/k" --reason a@b       | -u "https://a.example/***" --reason a@b
          """)
  void aUriKeepsItsHostAndLosesItsSecrets(String text, String shown) {
    assertThat(SecretMasker.hideInUris(text)).isEqualTo(shown);
  }

  @Test
  void aPasswordIsMaskedWhereverALibraryQuotesIt() {
    SecretMasker secrets = new SecretMasker();
    secrets.registerSecretsIn("--redis=redis://app:correct-horse@cache");

    assertThat(secrets.mask("AUTH correct-horse failed at cache"))
        .isEqualTo("AUTH *** failed at cache");
  }

  @Test
  void aShortPasswordDoesNotGarbleOrdinaryWords() {
    SecretMasker secrets = new SecretMasker();
    secrets.registerSecretsIn("redis://:redis@cache");

    assertThat(secrets.mask("redis at redis://:redis@cache"))
        .isEqualTo("redis at redis://:***@cache");
  }
}
