package dev.ratectl.shell;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class RehearsalTest {
  @Test
  void everyRehearsedCommandEndsAsItIsMeantToInAHomeOfItsOwn(@TempDir Path home)
      throws IOException {
    Rehearsal.perform(home);

    assertThat(home.resolve("profiles")).isDirectoryContaining("glob:**rehearsal*");
  }
}
