package dev.ratectl.servers;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.io.UncheckedIOException;
import java.net.Socket;
import java.net.URI;

/** Sends single commands to a Redis that has no password, for tests that need no client library. */
public record RedisConsole(String uri) {
  /** Returns the first line of a status or text reply, and throws on an error reply. */
  public String run(String command) {
    URI address = URI.create(uri);
    try (Socket socket = new Socket(address.getHost(), address.getPort())) {
      String[] words = command.split(" ", -1);
      var request = new StringBuilder("*" + words.length + "\r\n");
      for (String word : words) {
        request.append("$" + word.getBytes(UTF_8).length + "\r\n" + word + "\r\n");
      }
      socket.getOutputStream().write(request.toString().getBytes(UTF_8));
      var in = new BufferedReader(new InputStreamReader(socket.getInputStream(), UTF_8));
      String reply = in.readLine();
      if (reply.startsWith("-")) {
        throw new IllegalStateException(reply);
      }
      return reply.matches("\\$\\d+") ? in.readLine() : reply.substring(1);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
