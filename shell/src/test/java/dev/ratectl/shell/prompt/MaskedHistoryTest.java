package dev.ratectl.shell.prompt;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import org.jline.reader.LineReader;
import org.jline.reader.LineReaderBuilder;
import org.jline.terminal.Terminal;
import org.jline.terminal.impl.DumbTerminal;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class MaskedHistoryTest {
  private static final String PHRASE =
      "ozone drill grab fiber curtain grace pudding thank cruise elder eight picnic";

  @TempDir Path folder;

  @ParameterizedTest
  @CsvSource(
      delimiterString = " => ",
      value = {
        "pause -k \"@\" --yes => pause -k \"***\" --yes",
        "pause --fee-payer @ --yes => pause --fee-payer *** --yes",
        "pause --keypair=@ => pause --keypair=***",
        "pause -k \"@ => pause -k \"***",
        "@ => ***",
        "pause --reason \"bots are back and they keep draining the main pool every night\""
            + " => pause --reason \"bots are back and they keep draining the main pool every night\"",
      })
  void aSeedPhraseIsNeverStored(String typed, String stored) throws IOException {
    MaskedHistory history = open();

    history.add(typed.replace("@", PHRASE));
    history.save();

    assertThat(folder.resolve("history")).content().endsWith(":" + stored + "\n");
  }

  @Test
  void aSeedPhraseThatAnEarlierReleaseStoredIsNeverShown() throws IOException {
    Files.writeString(folder.resolve("history"), "1:pause -k " + PHRASE + "\n");

    assertThat(open().get(0)).isEqualTo("pause -k ***");
  }

  private MaskedHistory open() throws IOException {
    try (Terminal terminal =
        new DumbTerminal(InputStream.nullInputStream(), OutputStream.nullOutputStream())) {
      MaskedHistory history = new MaskedHistory();
      history.attach(
          LineReaderBuilder.builder()
              .terminal(terminal)
              .variable(LineReader.HISTORY_FILE, folder.resolve("history"))
              .build());
      return history;
    }
  }
}
