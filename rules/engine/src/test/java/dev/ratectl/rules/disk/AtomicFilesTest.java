package dev.ratectl.rules.disk;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The shell's FullDiskSystemTest covers a disk that is really full. */
class AtomicFilesTest {
  @TempDir Path folder;

  @Test
  void aFileKeepsItsPermissionsAndTheLinkToIt() throws IOException {
    Path file = Files.writeString(folder.resolve("rules.yaml"), "old and longer");
    Files.setPosixFilePermissions(file, PosixFilePermissions.fromString("rw-rw----"));
    Path link = Files.createSymbolicLink(folder.resolve("link"), file.getFileName());

    AtomicFiles.write(link, "new");

    assertThat(link).isSymbolicLink();
    assertThat(file).hasContent("new");
    assertThat(mode(file)).isEqualTo("rw-rw----");
    assertThat(folder.toFile().list()).containsExactlyInAnyOrder("rules.yaml", "link");
  }

  @Test
  void aLinkToAMissingFileCreatesItWithTheUsualPermissions() throws IOException {
    Path link = Files.createSymbolicLink(folder.resolve("link"), Path.of("new"));

    AtomicFiles.write(link, "text");

    assertThat(folder.resolve("new")).hasContent("text");
    assertThat(mode(link)).isEqualTo(mode(Files.createFile(folder.resolve("usual"))));
  }

  @Test
  void aPrivateFileAlwaysEndsWithMode600() throws IOException {
    Path file = folder.resolve("state/saved");
    AtomicFiles.writePrivate(file, "first");
    assertThat(mode(file)).isEqualTo("rw-------");
    Files.setPosixFilePermissions(file, PosixFilePermissions.fromString("rw-r--r--"));

    AtomicFiles.writePrivate(file, "second");

    assertThat(mode(file)).isEqualTo("rw-------");
  }

  @Test
  void aFailureNamesTheFileAndNotItsDraft() throws IOException {
    Path missing = folder.resolve("missing/rules.yaml");
    Path loop = Files.createSymbolicLink(folder.resolve("loop"), Path.of("loop"));

    assertThatThrownBy(() -> AtomicFiles.write(missing, ""))
        .hasMessage(missing + ": Its folder does not exist. The file was not created");
    assertThatThrownBy(() -> AtomicFiles.write(loop, "")).hasMessageStartingWith(loop + ": Too");
  }

  @Test
  void writersThatShareAFileNeverSeeAMixture() throws Exception {
    Path file = folder.resolve("shared");
    List<String> texts = List.of("a".repeat(50_000), "b".repeat(20_000));
    ExecutorService writers = Executors.newCachedThreadPool();
    try {
      for (Future<Void> writer :
          writers.invokeAll(texts.stream().map(text -> writer(file, text, texts)).toList())) {
        writer.get();
      }
    } finally {
      writers.shutdown();
    }
  }

  private static Callable<Void> writer(Path file, String text, List<String> whole) {
    return () -> {
      for (int i = 0; i < 20; i++) {
        AtomicFiles.writePrivate(file, text);
        assertThat(Files.readString(file)).isIn(whole);
      }
      return null;
    };
  }

  private static String mode(Path file) throws IOException {
    return PosixFilePermissions.toString(Files.getPosixFilePermissions(file));
  }
}
