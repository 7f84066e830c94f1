package dev.ratectl.shell.framework.output;

import static org.assertj.core.api.Assertions.assertThat;

import dev.ratectl.shell.framework.spec.CommandException;
import dev.ratectl.shell.framework.spec.ExitCode;
import java.util.List;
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
          valkeys://app:hunter2@cache:6379/2          | valkeys://app:***@cache:6379/2
          valkey-sentinel://s?sentinelPassword=a%2Cb  | valkey-sentinel://s?sentinelPassword=***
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
  void aPasswordIsMaskedWhereALibraryQuotesItButNotWhereRatectlQuotesAName() {
    SecretMasker secrets = new SecretMasker();
    secrets.registerSecretsIn("--redis=redis://app:login@cache");
    Throwable library = new IllegalStateException("AUTH login failed after 3 logins");
    Throwable own = new CommandException(ExitCode.FAILED, "x", "No rule is named login.", library);

    assertThat(secrets.maskLibraryMessages(own + " " + library, own))
        .contains("named login.", "AUTH *** failed after 3 logins");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          "https://rpc.example/customers" is no number | "https://rpc.example/***" is no number
          https:/rpc.example/customers is no file      | https://rpc.example/*** is no file
          "HTTPS://RPC.EXAMPLE/CUSTOMERS"              | "HTTPS://rpc.example/***"
          "https://rpc.example/custo..." is long       | "https://rpc.example/***" is long
          "https://rpc.example/custom" is an endpoint  | "https://rpc.example/custom" is an endpoint
          /v1/customers, customers                     | /v1/customers, customers
          a file holds redis://app:other@cache         | a file holds redis://app:***@cache
          """)
  void aMessageLosesASecretOnlyInsideItsUri(String message, String shown) {
    SecretMasker secrets = new SecretMasker();
    secrets.registerCommandLine(List.of("-uhttps://rpc.example/customers"));

    assertThat(secrets.mask(message)).isEqualTo(shown);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          --user spiffe://a/b -u https://c/k        | --user spiffe://a/b -u https://c/***
          -u https://c/k --reason='see https://a/7' | -u https://c/*** --reason='see https://a/7'
          --reason "left redis://:pw@cache"         | --reason "left redis://:***@cache"
          --reason --url=https://c/k                | --reason --url=https://c/***
          --reason 'unclosed -u https://c/k         | --reason 'unclosed -u https://c/***
          """)
  void theHistoryKeepsDataThatLooksLikeAUri(String line, String stored) {
    assertThat(SecretMasker.hideInCommandLine(line)).isEqualTo(stored);
  }

  @Test
  void aLongHexadecimalIdIsNotTakenForAKey() {
    String id = "9f86d1884c7d659a".repeat(4);

    assertThat(SecretMasker.hideKeys(id + " " + "4Zx".repeat(29))).isEqualTo(id + " ***");
  }

  @Test
  void aShortPasswordDoesNotGarbleOrdinaryWords() {
    SecretMasker secrets = new SecretMasker();
    secrets.registerSecretsIn("redis://:redis@cache");

    assertThat(secrets.mask("redis at redis://:redis@cache"))
        .isEqualTo("redis at redis://:***@cache");
  }
}
