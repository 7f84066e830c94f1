package dev.ratectl.chain.ledger;

import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.Optional;

/** The USB HID devices of this computer. */
public interface HidBus {
  int PACKET_BYTES = 64;

  /** One interface of a device. A Ledger has several. */
  record Interface(String path, int number, int usagePage) {}

  /** An open interface. Its methods throw if the device is unplugged. */
  interface Connection extends AutoCloseable {
    void write(byte[] packet) throws IOException;

    /** Returns the next packet, or empty if none comes in time. */
    Optional<byte[]> read(Duration timeout) throws IOException;

    @Override
    void close();
  }

  List<Interface> interfaces(int vendorId);

  /** Returns empty if the system refuses to open it. */
  Optional<Connection> open(String path);
}
