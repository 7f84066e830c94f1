package dev.ratectl.shell.compatibility;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.ratectl.servers.LocalServer;
import java.io.IOException;
import java.net.InetAddress;
import java.net.Socket;

/** A Redis user with only the permissions that a release's manual listed. */
record ReleasedRedisUser(LocalServer server) {
  static ReleasedRedisUser create(Release release, LocalServer server) throws IOException {
    ReleasedRedisUser user = new ReleasedRedisUser(server);
    // Redis 6.2 gives a new user every channel, and then rejects a pattern for some of them.
    assertThat(user.send("CONFIG SET acl-pubsub-default resetchannels")).startsWith("+OK");
    assertThat(user.send(release.lines("redis-acl.txt").get(0))).startsWith("+OK");
    return user;
  }

  String uri() {
    return "redis://ratectl:PASSWORD@127.0.0.1:" + server.port();
  }

  /** Sends an inline command as the default user, and returns the raw reply. */
  private String send(String command) throws IOException {
    try (Socket socket = new Socket(InetAddress.getLoopbackAddress(), server.port())) {
      socket.getOutputStream().write((command + "\r\nQUIT\r\n").getBytes(UTF_8));
      return new String(socket.getInputStream().readAllBytes(), UTF_8);
    }
  }
}
