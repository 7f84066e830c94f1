package dev.ratectl.chain.ledger;

import dev.ratectl.chain.ChainException;
import dev.ratectl.chain.keys.Address;
import dev.ratectl.chain.keys.Signature;
import dev.ratectl.chain.ledger.ApduChannel.Reply;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.List;
import java.util.Set;

/** The commands of the Solana app on one Ledger, and the meaning of its status words. */
final class SolanaApp implements AutoCloseable {
  private static final int CLASS = 0xe0;
  private static final int GET_CONFIGURATION = 0x04;
  private static final int GET_PUBLIC_KEY = 0x05;
  private static final int SIGN_MESSAGE = 0x06;
  private static final int P1_CONFIRM = 0x01;
  private static final int P2_CONTINUES = 0x01;
  private static final int P2_MORE_FOLLOWS = 0x02;
  private static final int MAX_CHUNK_BYTES = 255;
  private static final int MIN_CONFIGURATION_BYTES = 5;
  private static final int HARDENED = 1 << 31;

  private static final int SUCCESS = 0x9000;
  private static final int REFUSED = 0x6985;
  private static final int BLIND_SIGNING_OFF = 0x6808;

  /** Current firmware uses the first, and older firmware the others. */
  private static final Set<Integer> LOCKED = Set.of(0x5515, 0x6b0c, 0x6982);

  private final HidBus.Connection device;
  private final ApduChannel channel;

  private SolanaApp(HidBus.Connection device) {
    this.device = device;
    channel = new ApduChannel(device);
  }

  /** Throws unless the device is unlocked and shows the Solana app. */
  static SolanaApp open(HidBus bus, String path) {
    var app = new SolanaApp(bus.open(path).orElseThrow(() -> cannotOpen(path)));
    try {
      app.requireRunning();
      return app;
    } catch (RuntimeException e) {
      app.close();
      throw e;
    }
  }

  private static ChainException cannotOpen(String path) {
    return ChainException.failed(
        "ledger_unavailable",
        "The Ledger at "
            + path
            + " cannot be opened. Close other programs that use it, such as Ledger Live. On Linux,"
            + " you need permission for that file: install Ledger's udev rules, and plug it in again.");
  }

  /** The dashboard and each other app refuse the command with a status word of their own. */
  private void requireRunning() {
    Reply reply = send(GET_CONFIGURATION, 0, 0, new byte[0]);
    if (reply.status() != SUCCESS || reply.data().remaining() < MIN_CONFIGURATION_BYTES) {
      throw ChainException.failed(
          "ledger_app_closed", "The Solana app is not open on the Ledger. Open it, and try again.");
    }
  }

  /** Returns the key at 44'/501', followed by these indexes. The device shows nothing. */
  Address publicKey(List<Integer> indexes) {
    return Address.of(dataOf(send(GET_PUBLIC_KEY, 0, 0, derivationPath(indexes)), Address.SIZE));
  }

  /** Waits until the person approves or rejects the message. */
  Signature sign(List<Integer> indexes, byte[] message) {
    byte[] path = derivationPath(indexes);
    byte signerCount = 1;
    byte[] payload =
        ByteBuffer.allocate(1 + path.length + message.length)
            .put(signerCount)
            .put(path)
            .put(message)
            .array();
    for (int from = 0; ; from += MAX_CHUNK_BYTES) {
      int to = Math.min(from + MAX_CHUNK_BYTES, payload.length);
      boolean isLast = to == payload.length;
      int p2 = (from == 0 ? 0 : P2_CONTINUES) | (isLast ? 0 : P2_MORE_FOLLOWS);
      Reply reply = send(SIGN_MESSAGE, P1_CONFIRM, p2, Arrays.copyOfRange(payload, from, to));
      if (isLast) {
        return Signature.of(dataOf(reply, Signature.SIZE));
      }
      requireSuccess(reply);
    }
  }

  private static byte[] derivationPath(List<Integer> indexes) {
    int count = 2 + indexes.size();
    var path = ByteBuffer.allocate(1 + count * Integer.BYTES);
    path.put((byte) count).putInt(44 | HARDENED).putInt(501 | HARDENED);
    indexes.forEach(index -> path.putInt(index | HARDENED));
    return path.array();
  }

  private Reply send(int instruction, int p1, int p2, byte[] data) {
    byte[] header = {(byte) CLASS, (byte) instruction, (byte) p1, (byte) p2, (byte) data.length};
    byte[] command = ByteBuffer.allocate(header.length + data.length).put(header).put(data).array();
    Reply reply = channel.exchange(command, p1 == P1_CONFIRM && (p2 & P2_MORE_FOLLOWS) == 0);
    if (LOCKED.contains(reply.status())) {
      throw ChainException.failed(
          "ledger_locked",
          "The Ledger is locked. Enter its PIN, open the Solana app, and try again.");
    }
    return reply;
  }

  private static byte[] dataOf(Reply reply, int size) {
    requireSuccess(reply);
    if (reply.data().remaining() != size) {
      throw ApduChannel.unexpectedReply();
    }
    byte[] data = new byte[size];
    reply.data().get(0, data);
    return data;
  }

  private static void requireSuccess(Reply reply) {
    switch (reply.status()) {
      case SUCCESS -> {}
      case REFUSED ->
          throw ChainException.failed("declined", "The request was rejected on the Ledger.");
      case BLIND_SIGNING_OFF ->
          throw ChainException.failed(
              "ledger_blind_signing_off",
              "The Ledger can show only a hash of this transaction, and blind signing is turned"
                  + " off. Turn it on in the Solana app's settings, and try again.");
      default ->
          throw ChainException.failed(
              "ledger_failed",
              "The Ledger answered with the status 0x%04x. Check that its Solana app is open and up to date."
                  .formatted(reply.status()));
    }
  }

  @Override
  public void close() {
    device.close();
  }
}
