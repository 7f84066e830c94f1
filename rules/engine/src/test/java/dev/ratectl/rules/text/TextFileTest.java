package dev.ratectl.rules.text;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.InterruptedIOException;
import java.nio.charset.Charset;
import java.nio.file.Path;
import java.util.Arrays;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class TextFileTest {
  @ParameterizedTest
  @ValueSource(strings = {"UTF-8", "UTF-16LE", "UTF-16BE", "UTF-32LE", "UTF-32BE"})
  void unicodeReadsTheSameWithAMarkAndWithout(String encoding) {
    Charset charset = Charset.forName(encoding);

    assertThat(read("café\r\n€\rx".getBytes(charset))).isEqualTo("café\n€\nx");
    assertThat(read("\uFEFFcafé\r\n€\rx".getBytes(charset))).isEqualTo("café\n€\nx");
  }

  @Test
  void anErrorWithNoMessageStillHasACause() {
    assertThat(TextFile.unreadable("input", new InterruptedIOException()))
        .hasMessage("input cannot be read: it was interrupted.");
    assertThat(TextFile.unreadable("input", new IOException()))
        .hasMessage("input cannot be read: an I/O error occurred.");
  }

  @Test
  void whatIsNotUtf8IsWindows1252() {
    assertThat(read("café €".getBytes(Charset.forName("windows-1252")))).isEqualTo("café €");
  }

  @Test
  void oneStrayByteSpoilsNoOtherCharacterWhereverABufferEnds() throws IOException {
    ByteArrayOutputStream mixed = new ByteArrayOutputStream();
    mixed.write("€é".repeat(30_000).getBytes(UTF_8));
    mixed.write(new byte[] {' ', (byte) 0xE9});

    assertThat(TextFile.read(new ByteArrayInputStream(mixed.toByteArray()), "input", 1 << 20))
        .isEqualTo("€é".repeat(30_000) + " é");
  }

  @ParameterizedTest
  @ValueSource(strings = {"GBK", "windows-1251"})
  void anotherCodePageIsRefusedAndNotMisread(String encoding) {
    assertThatThrownBy(() -> read("name: вход".getBytes(Charset.forName(encoding))))
        .hasMessageContaining("Save it again as UTF-8");
  }

  @Test
  void aFileWithAShortCommentInShiftJisIsRead() {
    assertThat(read("# ログイン\nrules: []".getBytes(Charset.forName("Shift_JIS"))))
        .endsWith("\nrules: []");
  }

  @Test
  void anEndlessStreamIsRefusedAtTheLimit() {
    InputStream endless =
        new InputStream() {
          @Override
          public int read() {
            return 'a';
          }

          @Override
          public int read(byte[] into, int offset, int length) {
            Arrays.fill(into, offset, offset + length, (byte) 'a');
            return length;
          }
        };

    assertThatThrownBy(() -> TextFile.read(endless, "input", 1 << 20))
        .hasMessageContaining("larger than the limit of 1 MB");
  }

  @Test
  void aMissingFileAFolderAndABinaryAreEachNamedAsSuch(@TempDir Path folder) {
    assertThatThrownBy(() -> TextFile.read(folder.resolve("x"), 99))
        .hasMessageContaining("does not exist");
    assertThatThrownBy(() -> TextFile.read(folder, 99)).hasMessageContaining("is a folder");
    assertThatThrownBy(() -> read(new byte[] {'P', 'K', 3, 4, 0, 0}))
        .hasMessageContaining("not a text file");
  }

  private static String read(byte[] bytes) {
    return TextFile.read(new ByteArrayInputStream(bytes), "input", 1024);
  }
}
