package dev.ratectl.shell.commands.chain.support;

import static org.assertj.core.api.Assertions.assertThat;

import dev.ratectl.chain.ledger.HidBus;
import java.nio.file.Path;
import java.util.ServiceLoader;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Loads the real native library, which on Linux needs libudev. It opens no device. */
class Hid4javaBusSystemTest {
  private static final int UNASSIGNED_VENDOR = 0xfffe;

  @Test
  void theRealBusIsRegisteredAndItsNativeLibraryWorks(@TempDir Path folder) {
    HidBus bus =
        ServiceLoader.load(HidBus.class).stream()
            .filter(provider -> provider.type() == Hid4javaBus.class)
            .findFirst()
            .orElseThrow()
            .get();

    assertThat(bus.interfaces(UNASSIGNED_VENDOR)).isEmpty();
    assertThat(bus.open(folder.resolve("hidraw0").toString())).isEmpty();
  }
}
