package dev.ratectl.shell.commands.chain.support;

import dev.ratectl.chain.ChainException;
import dev.ratectl.chain.ledger.HidBus;
import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.hid4java.jna.HidApi;
import org.hid4java.jna.HidDeviceInfoStructure;
import org.hid4java.jna.HidDeviceStructure;

/**
 * The computer's real HID devices. This uses hid4java's thin layer over hidapi, because its {@code
 * HidServices} starts threads that scan for devices and read from them.
 */
public final class Hid4javaBus implements HidBus {
  private static final int ANY_PRODUCT = 0;
  private static final byte NO_REPORT_ID = 0;

  @Override
  public List<Interface> interfaces(int vendorId) {
    loadNativeLibrary();
    var found = new ArrayList<Interface>();
    HidDeviceInfoStructure first = HidApi.enumerateDevices(vendorId, ANY_PRODUCT);
    if (first != null) {
      for (HidDeviceInfoStructure info = first; info != null; info = info.next()) {
        found.add(
            new Interface(info.path, info.interface_number, Short.toUnsignedInt(info.usage_page)));
      }
      HidApi.freeEnumeration(first);
    }
    return found;
  }

  @Override
  public Optional<Connection> open(String path) {
    loadNativeLibrary();
    return Optional.ofNullable(HidApi.open(path)).map(OpenDevice::new);
  }

  private static void loadNativeLibrary() {
    try {
      HidApi.init();
    } catch (LinkageError e) {
      throw new ChainException(
          ChainException.Kind.FAILED,
          "ledger_unavailable",
          "The USB library for a Ledger cannot be loaded. On Linux it needs glibc and libudev (the"
              + " package libudev1 or systemd-libs), and a folder ~/.cache from which code may run."
              + " Add -v to see the cause.",
          e);
    }
  }

  private record OpenDevice(HidDeviceStructure device) implements Connection {
    @Override
    public void write(byte[] packet) throws IOException {
      if (HidApi.write(device, packet, packet.length, NO_REPORT_ID) < 0) {
        throw new IOException("hid_write failed");
      }
    }

    @Override
    public Optional<byte[]> read(Duration timeout) throws IOException {
      byte[] packet = new byte[PACKET_BYTES];
      int size = HidApi.read(device, packet, (int) timeout.toMillis());
      if (size < 0) {
        throw new IOException("hid_read_timeout failed");
      }
      return size == 0 ? Optional.empty() : Optional.of(Arrays.copyOf(packet, size));
    }

    @Override
    public void close() {
      HidApi.close(device);
    }
  }
}
