package dev.ratectl.servers;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.mongodb.client.MongoClient;
import com.mongodb.client.MongoClients;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.nio.file.Path;
import org.bson.Document;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class LocalServerTest {
  @TempDir Path temp;

  @Test
  void redisKeepsAnAcknowledgedWriteThroughACrash() throws IOException {
    Path folder = temp.resolve("with a space");
    LocalServer first = LocalRedis.start(folder, Ports.free());
    assertThat(ask(first, "INCR visits")).isEqualTo(":1");
    first.kill();

    try (LocalServer second = LocalRedis.start(folder, first.port())) {
      assertThat(ask(second, "INCR visits")).isEqualTo(":2");
    }
  }

  @Test
  void mongoKeepsAnAcknowledgedWriteThroughACrash() {
    LocalServer first = LocalMongo.start(temp, Ports.free());
    try (MongoClient client = MongoClients.create(first.uri())) {
      client.getDatabase("a").getCollection("b").insertOne(new Document("_id", 7));
    } finally {
      first.kill();
    }

    try (LocalServer second = LocalMongo.start(temp, Ports.free());
        MongoClient client = MongoClients.create(second.uri())) {
      assertThat(client.getDatabase("a").getCollection("b").find().first()).containsEntry("_id", 7);
    }
  }

  @Test
  void aProcessThatReusesTheIdIsNeverSignalled() throws IOException {
    Process unrelated = new ProcessBuilder("sleep", "60").start();
    try {
      LocalServer stale = new LocalServer("redis://127.0.0.1:1", 1, unrelated.pid(), temp);

      stale.close();
      stale.kill();

      assertThat(stale.isRunning()).isFalse();
      assertThat(unrelated.isAlive()).isTrue();
    } finally {
      unrelated.destroy();
    }
  }

  @Test
  void aPortInUseIsNamed() throws IOException {
    try (ServerSocket taken = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
      assertThatThrownBy(() -> LocalRedis.start(temp, taken.getLocalPort()))
          .hasMessageStartingWith("Port " + taken.getLocalPort() + " is in use");
    }
  }

  @Test
  void aServerThatExitsDuringStartUpHasItsLogQuoted() {
    assertThatThrownBy(() -> LocalRedis.start(temp, Ports.free(), "--no-such-option", "1"))
        .hasMessageContaining("Bad directive")
        .hasMessageContaining("server.log");
  }

  private static String ask(LocalServer redis, String command) throws IOException {
    try (Socket socket = new Socket(InetAddress.getLoopbackAddress(), redis.port())) {
      socket.getOutputStream().write((command + "\r\n").getBytes(US_ASCII));
      return new BufferedReader(new InputStreamReader(socket.getInputStream(), US_ASCII))
          .readLine();
    }
  }
}
