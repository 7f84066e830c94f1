package dev.ratectl.servers;

import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.Socket;
import java.util.concurrent.ThreadLocalRandom;
import java.util.stream.IntStream;

/** Loopback ports. */
public final class Ports {
  public static final String LOOPBACK = "127.0.0.1";

  // These are below the ephemeral port range, so an outgoing connection cannot take a port before
  // its server binds it.
  private static final int MIN_PORT = 20_000;
  private static final int MAX_PORT = 32_000;

  private Ports() {}

  public static int free() {
    return free(1);
  }

  /** The first of {@code count} consecutive free ports. */
  public static int free(int count) {
    for (int attempt = 0; attempt < 1_000; attempt++) {
      int first = ThreadLocalRandom.current().nextInt(MIN_PORT, MAX_PORT);
      if (areFree(first, count)) {
        return first;
      }
    }
    throw new LocalServerException(
        "No loopback port from "
            + MIN_PORT
            + " to "
            + MAX_PORT
            + " is free. Stop the programs that are using them.");
  }

  public static boolean areFree(int first, int count) {
    return IntStream.range(first, first + count).allMatch(Ports::isFree);
  }

  public static boolean accepts(int port) {
    try (Socket socket = new Socket()) {
      socket.connect(new InetSocketAddress(InetAddress.getLoopbackAddress(), port), 1_000);
      return true;
    } catch (IOException refused) {
      return false;
    }
  }

  /**
   * The probe binds but does not listen, because a child process that is starting would briefly
   * hold a copy of the socket.
   */
  private static boolean isFree(int port) {
    try (Socket probe = new Socket()) {
      probe.setReuseAddress(true);
      probe.bind(new InetSocketAddress(InetAddress.getLoopbackAddress(), port));
      return true;
    } catch (IOException taken) {
      return false;
    }
  }
}
