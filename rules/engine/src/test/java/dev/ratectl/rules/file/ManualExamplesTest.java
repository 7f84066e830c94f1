package dev.ratectl.rules.file;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;

class ManualExamplesTest {
  @Test
  void everyRuleFileInTheManualIsReadWithNoWarning() throws IOException {
    List<String> examples =
        Pattern.compile("```yaml(.*?)```", Pattern.DOTALL)
            .matcher(Files.readString(Path.of("../../docs/rules.md")))
            .results()
            .map(block -> block.group(1))
            .toList();

    assertThat(examples)
        .hasSizeGreaterThan(5)
        .allSatisfy(
            example -> assertThat(RuleFile.parse(example, "rules.md").warnings()).isEmpty());
  }
}
