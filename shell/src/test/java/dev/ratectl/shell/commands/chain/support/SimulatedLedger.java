package dev.ratectl.shell.commands.chain.support;

import static java.util.concurrent.TimeUnit.MILLISECONDS;
import static org.assertj.core.api.Assertions.assertThat;

import dev.ratectl.chain.keys.Keypair;
import dev.ratectl.chain.ledger.HidBus;
import dev.ratectl.chain.transaction.Message;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.locks.LockSupport;
import java.util.function.IntFunction;

/** A Ledger with the Solana app, which sees and sends nothing but 64-byte HID packets. */
public final class SimulatedLedger implements AutoCloseable {
  /** The state of the device between requests. */
  enum State {
    READY,
    LOCKED,
    ON_DASHBOARD,
    IN_ANOTHER_APP,
    BLIND_SIGNING_OFF,
    NO_PERMISSION,
    GARBLED
  }

  /** What the person does about a transaction on the screen. */
  enum Choice {
    APPROVE,
    REJECT,
    WAIT,
    UNPLUG
  }

  /** The packets that the computer has sent, in hexadecimal. */
  public final List<String> packets = new CopyOnWriteArrayList<>();

  /** The messages that the screen has shown. */
  final List<byte[]> shown = new CopyOnWriteArrayList<>();

  volatile State state = State.READY;

  /** Is asked repeatedly, with the number of the transaction on the screen, from 1. */
  volatile IntFunction<Choice> person = number -> Choice.APPROVE;

  private final Map<String, Keypair> keys = new ConcurrentHashMap<>();
  private final AtomicBoolean isOpen = new AtomicBoolean();

  private SimulatedLedger() {}

  /** Plugs in a device that has this key at {@code ?key=0/0}. */
  public static SimulatedLedger holding(Keypair key) {
    var ledger = new SimulatedLedger();
    ledger.keys.put("44'/501'/0'/0'", key);
    SimulatedHidBus.PLUGGED_IN.add(ledger);
    return ledger;
  }

  Keypair keyAt(String path) {
    return keys.computeIfAbsent(path, unused -> Keypair.generate());
  }

  /** As on macOS, only one connection can be open. */
  Optional<HidBus.Connection> connect() {
    return state == State.NO_PERMISSION || isOpen.getAndSet(true)
        ? Optional.empty()
        : Optional.of(new Session());
  }

  @Override
  public void close() {
    SimulatedHidBus.PLUGGED_IN.remove(this);
    assertThat(isOpen).as("a connection was left open").isFalse();
  }

  private final class Session implements HidBus.Connection {
    private final ByteArrayOutputStream command = new ByteArrayOutputStream();
    private final ByteArrayOutputStream message = new ByteArrayOutputStream();
    private final Deque<byte[]> replies = new ArrayDeque<>();
    private int commandLength;
    private int nextSequence;
    private Keypair signer;
    private boolean awaitsPerson;

    @Override
    public void write(byte[] packet) {
      String hex = HexFormat.of().formatHex(packet);
      packets.add(hex);
      assertThat(hex).hasSize(128).startsWith("010105%04x".formatted(nextSequence));
      int header = 5;
      if (nextSequence++ == 0) {
        commandLength = ByteBuffer.wrap(packet).getShort(header);
        header += 2;
      }
      command.write(packet, header, Math.min(64 - header, commandLength - command.size()));
      if (command.size() == commandLength) {
        handle(ByteBuffer.wrap(command.toByteArray()));
        command.reset();
        nextSequence = 0;
      }
    }

    private void handle(ByteBuffer apdu) {
      assertThat(apdu.get()).isEqualTo((byte) 0xe0);
      int instruction = apdu.get();
      int p1 = apdu.get();
      int p2 = apdu.get();
      assertThat(apdu.get() & 0xff).isEqualTo(apdu.remaining());
      switch (state) {
        case LOCKED -> reply(0x5515);
        case ON_DASHBOARD -> reply(0x6e01);
        case IN_ANOTHER_APP -> reply(0x6a80);
        case GARBLED -> replies.add(new byte[64]);
        default -> {
          assertThat(p1).as("P1 asks for confirmation").isEqualTo(instruction == 6 ? 1 : 0);
          switch (instruction) {
            case 4 -> reply(0x9000, new byte[] {(byte) (state == State.READY ? 1 : 0), 0, 1, 9, 2});
            case 5 -> reply(0x9000, readKey(apdu).address().bytes());
            case 6 -> receiveChunk(p2, apdu);
            default -> reply(0x6d00);
          }
        }
      }
    }

    private void receiveChunk(int p2, ByteBuffer apdu) {
      assertThat((p2 & 1) != 0).as("P2 marks a continuation").isEqualTo(signer != null);
      if (signer == null) {
        assertThat(apdu.get()).as("the number of paths").isEqualTo((byte) 1);
        signer = readKey(apdu);
      }
      byte[] chunk = new byte[apdu.remaining()];
      apdu.get(chunk);
      message.writeBytes(chunk);
      if ((p2 & 2) != 0) {
        reply(0x9000);
      } else if (!Message.decode(message.toByteArray()).signers().contains(signer.address())) {
        reply(0x6a81);
      } else if (state == State.BLIND_SIGNING_OFF) {
        reply(0x6808);
      } else {
        shown.add(message.toByteArray());
        awaitsPerson = true;
      }
    }

    private Keypair readKey(ByteBuffer apdu) {
      var path = new StringBuilder();
      for (int left = apdu.get(); left > 0; left--) {
        int index = apdu.getInt();
        path.append(index & Integer.MAX_VALUE)
            .append(index < 0 ? "'" : "")
            .append(left > 1 ? "/" : "");
      }
      return keyAt(path.toString());
    }

    private void reply(int status, byte... data) {
      byte[] all =
          ByteBuffer.allocate(data.length + 4)
              .putShort((short) (data.length + 2))
              .put(data)
              .putShort((short) status)
              .array();
      for (int from = 0; from < all.length; from += 59) {
        byte[] header = {1, 1, 5, 0, (byte) (from / 59)};
        replies.add(
            ByteBuffer.allocate(64)
                .put(header)
                .put(Arrays.copyOfRange(all, from, from + 59))
                .array());
      }
    }

    @Override
    public Optional<byte[]> read(Duration timeout) throws IOException {
      if (awaitsPerson) {
        Choice choice = person.apply(shown.size());
        awaitsPerson = choice == Choice.WAIT;
        switch (choice) {
          case APPROVE -> reply(0x9000, signer.sign(message.toByteArray()).bytes());
          case REJECT -> reply(0x6985);
          case WAIT -> LockSupport.parkNanos(MILLISECONDS.toNanos(10));
          case UNPLUG -> throw new IOException("unplugged");
        }
      }
      return Optional.ofNullable(replies.poll());
    }

    @Override
    public void close() {
      isOpen.set(false);
    }
  }
}
