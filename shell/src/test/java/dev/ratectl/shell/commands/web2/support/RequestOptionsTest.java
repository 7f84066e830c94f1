package dev.ratectl.shell.commands.web2.support;

import static org.assertj.core.api.Assertions.assertThat;

import dev.ratectl.shell.Cli;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class RequestOptionsTest {
  private static final String KEY = "pLanted9Secret7";

  @TempDir Path home;
  private String explain;

  @BeforeEach
  void writeRules() throws IOException {
    Path rules =
        Files.writeString(
            home.resolve("rules.yaml"), "rules: [{name: a, target: ip, limit: 1, window: 1m}]");
    explain = "rules explain -v --ip 192.0.2.1 --file " + rules + " ";
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      textBlock =
          """
          --header KEY                           | name and then its value
          --header KEY==                         | name and then its value
          --header 'Bad Name: KEY'               | name and then its value
          --header X-Api-Key: KEY                | one pair of quotes
          --header Authorization=Bearer KEY      | does not expect "***"
          --header Authorization:ApiKey KEY      | does not expect "***"
          -H 'X-Api-Key: ***'                    | Type it again
          --heder 'X-Api-Key: KEY'               | has no option --heder
          --header x-api-key=sha256:0123         | 32 hexadecimal digits
          --header sha256:0123                   | name before its hash
          --header k=sha256:0123456789abcdef0123456789abcdef | not its hash
          --header @-                            | line 2 of standard input
          --header @missing.txt                  | missing.txt does not exist
          --claim org_id                         | org_id=acme
          --claim org_id=                        | org_id=acme
          --claim a=1 --claim a=2                | twice
          --host https://a.example               | is not a host
          """)
  void aMistakeIsNamedAndTheKeyIsNotShown(String options, String message) {
    Cli.Run run =
        Cli.in(home).reading("A: b\n" + KEY).run(explain + options.replace("KEY", KEY)).exits(64);

    assertThat(run.out() + run.err()).contains(message).doesNotContain(KEY);
  }
}
