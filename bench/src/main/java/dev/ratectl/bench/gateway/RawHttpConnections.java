package dev.ratectl.bench.gateway;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import dev.ratectl.bench.lab.BenchmarkEnvironment;
import dev.ratectl.bench.lab.LoadThreads;
import java.io.BufferedReader;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStreamReader;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.Socket;
import java.nio.CharBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;

/**
 * One raw HTTP connection to a server for each thread of a {@link LoadThreads}. An HTTP library
 * would use more CPU than the gateway does, and its retries would hide a dropped connection.
 */
final class RawHttpConnections implements AutoCloseable {
  /** {@code remaining} is -1 if the request was not counted. */
  record Response(int status, long remaining, String body) {}

  private final List<Socket> sockets = new ArrayList<>();
  private final List<BufferedReader> readers = new ArrayList<>();

  RawHttpConnections(HttpServerProcess server) {
    try {
      for (int i = 0; i < LoadThreads.THREADS; i++) {
        Socket socket = new Socket(InetAddress.getLoopbackAddress(), server.port());
        sockets.add(socket);
        socket.setSoTimeout((int) BenchmarkEnvironment.TIMEOUT.toMillis());
        readers.add(new BufferedReader(new InputStreamReader(socket.getInputStream(), ISO_8859_1)));
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  Response check(int thread, int caller, String path) {
    String head =
        "GET " + HttpServerProcess.ROUTE + path + " HTTP/1.1\r\nHost: bench\r\nX-Forwarded-For: ";
    return exchange(thread, head + BenchmarkEnvironment.address(caller) + "\r\n\r\n");
  }

  Response post(int thread, String path, String json) {
    String headers = "Host: bench\r\nContent-Type: application/json\r\nContent-Length: ";
    return exchange(
        thread, "POST " + path + " HTTP/1.1\r\n" + headers + json.length() + "\r\n\r\n" + json);
  }

  private Response exchange(int thread, String request) {
    try {
      sockets.get(thread).getOutputStream().write(request.getBytes(ISO_8859_1));
      return read(readers.get(thread));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  @Override
  public void close() throws IOException {
    for (Socket socket : sockets) {
      socket.close();
    }
  }

  private static Response read(BufferedReader reader) throws IOException {
    int status = Integer.parseInt(line(reader).split(" ")[1]);
    int length = 0;
    long remaining = -1;
    for (String header = line(reader); !header.isEmpty(); header = line(reader)) {
      int colon = header.indexOf(':');
      String value = header.substring(colon + 1).strip();
      switch (header.substring(0, colon).toLowerCase(Locale.ROOT)) {
        case "content-length" -> length = Integer.parseInt(value);
        case "x-ratelimit-remaining" -> remaining = Long.parseLong(value);
        default -> {}
      }
    }
    return new Response(status, remaining, body(reader, length));
  }

  private static String body(BufferedReader reader, int length) throws IOException {
    CharBuffer body = CharBuffer.allocate(length);
    while (body.hasRemaining()) {
      if (reader.read(body) < 0) {
        throw new EOFException("A response body was truncated.");
      }
    }
    return body.flip().toString();
  }

  private static String line(BufferedReader reader) throws IOException {
    String line = reader.readLine();
    if (line == null) {
      throw new EOFException("The server closed a connection.");
    }
    return line;
  }
}
