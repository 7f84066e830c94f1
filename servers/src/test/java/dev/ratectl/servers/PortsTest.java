package dev.ratectl.servers;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.util.concurrent.FutureTask;
import org.junit.jupiter.api.Test;

class PortsTest {
  @Test
  void aPortWithAServerIsNotFree() throws IOException {
    try (ServerSocket server = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
      assertThat(Ports.areFree(server.getLocalPort(), 1)).isFalse();
    }
  }

  @Test
  void aFreePortStaysFreeWhileAnotherThreadStartsProcesses() throws Exception {
    int port = Ports.free();
    FutureTask<Void> starting =
        new FutureTask<>(
            () -> {
              for (int i = 0; i < 50; i++) {
                new ProcessBuilder("true").start().waitFor();
              }
              return null;
            });
    new Thread(starting).start();

    while (!starting.isDone()) {
      assertThat(Ports.areFree(port, 1)).isTrue();
    }
    starting.get();
  }
}
