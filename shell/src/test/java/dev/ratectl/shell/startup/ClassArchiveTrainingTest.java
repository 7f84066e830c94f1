package dev.ratectl.shell.startup;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ClassArchiveTrainingTest {
  @Test
  void everyTrainingCommandExitsAsExpectedInItsOwnHome(@TempDir Path home) throws IOException {
    ClassArchiveTraining.train(home);

    assertThat(home.resolve("profiles")).isDirectoryContaining("glob:**training*");
  }
}
