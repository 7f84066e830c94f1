package dev.ratectl.chain.ledger;

import dev.ratectl.chain.ChainException;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.Optional;

/**
 * Carries commands (APDUs) and their replies in HID packets. Each packet begins with a channel, a
 * tag and a sequence number, and the first also has the total length.
 */
record ApduChannel(HidBus.Connection device) {
  /** A reply's data, and the status word that follows it. */
  record Reply(ByteBuffer data, int status) {}

  private static final short CHANNEL = 0x0101;
  private static final byte TAG = 0x05;
  private static final int STATUS_BYTES = 2;
  private static final Duration REPLY_TIMEOUT = Duration.ofSeconds(5);

  /** A native read cannot be interrupted, so Ctrl-C is noticed between two short ones. */
  private static final Duration POLL = Duration.ofMillis(100);

  /** If {@code awaitsPerson} is set, the reply may take any time. */
  Reply exchange(byte[] command, boolean awaitsPerson) {
    try {
      write(command);
      return read(awaitsPerson);
    } catch (IOException e) {
      throw ChainException.failed(
          "ledger_disconnected",
          "The Ledger was disconnected. Plug it in, unlock it and open the Solana app.");
    }
  }

  static ChainException unexpectedReply() {
    return ChainException.failed(
        "ledger_failed",
        "The Ledger gave an unexpected reply. Close other programs that use it, such as Ledger"
            + " Live, and open its Solana app again.");
  }

  private void write(byte[] command) throws IOException {
    int sent = 0;
    for (short sequence = 0; sent < command.length; sequence++) {
      var packet = ByteBuffer.allocate(HidBus.PACKET_BYTES);
      packet.putShort(CHANNEL).put(TAG).putShort(sequence);
      if (sequence == 0) {
        packet.putShort((short) command.length);
      }
      int size = Math.min(packet.remaining(), command.length - sent);
      device.write(packet.put(command, sent, size).array());
      sent += size;
    }
  }

  private Reply read(boolean awaitsPerson) throws IOException {
    ByteBuffer packet = nextPacket(0, awaitsPerson);
    var reply = ByteBuffer.allocate(Short.toUnsignedInt(packet.getShort()));
    int dataSize = reply.capacity() - STATUS_BYTES;
    if (dataSize < 0) {
      throw unexpectedReply();
    }
    for (int sequence = 1; packet.remaining() < reply.remaining(); sequence++) {
      reply.put(packet);
      packet = nextPacket(sequence, false);
    }
    reply.put(packet.slice(packet.position(), reply.remaining()));
    return new Reply(reply.slice(0, dataSize), Short.toUnsignedInt(reply.getShort(dataSize)));
  }

  /** Returns the packet, positioned after its header. */
  private ByteBuffer nextPacket(int sequence, boolean awaitsPerson) throws IOException {
    var packet = ByteBuffer.wrap(awaitPacket(awaitsPerson));
    if (packet.remaining() != HidBus.PACKET_BYTES
        || packet.getShort() != CHANNEL
        || packet.get() != TAG
        || packet.getShort() != sequence) {
      throw unexpectedReply();
    }
    return packet;
  }

  private byte[] awaitPacket(boolean awaitsPerson) throws IOException {
    long start = System.nanoTime();
    while (awaitsPerson || System.nanoTime() - start < REPLY_TIMEOUT.toNanos()) {
      if (Thread.currentThread().isInterrupted()) {
        throw ChainException.failed(
            "interrupted",
            "The wait for the Ledger was interrupted. If it still shows a transaction, reject it.");
      }
      Optional<byte[]> packet = device.read(POLL);
      if (packet.isPresent()) {
        return packet.get();
      }
    }
    throw ChainException.failed(
        "ledger_failed",
        "The Ledger does not answer. Unlock it, and reject any request that it still shows.");
  }
}
