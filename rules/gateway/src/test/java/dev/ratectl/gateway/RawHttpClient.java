package dev.ratectl.gateway;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.Socket;
import java.net.URI;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.json.JsonMapper;

/**
 * An HTTP client that sends exactly what it is given. The JDK's client would normalise or reject
 * many of these requests.
 */
public record RawHttpClient(URI server, String source, List<String> headers) {
  /** A response. Header names are case-insensitive. */
  public record Response(int status, Map<String, String> headers, String body) {
    public String header(String name) {
      return headers.get(name);
    }

    public JsonNode json() {
      return JsonMapper.shared().readTree(body);
    }
  }

  public static RawHttpClient to(URI server) {
    return new RawHttpClient(server, "127.0.0.1", List.of());
  }

  /**
   * Sends from another loopback address. Linux has all of 127.0.0.0/8; macOS has only 127.0.0.1.
   */
  public RawHttpClient from(String address) {
    return new RawHttpClient(server, address, headers);
  }

  public RawHttpClient withHeader(String name, Object value) {
    List<String> more = new ArrayList<>(headers);
    more.add(name + ": " + value);
    return new RawHttpClient(server, source, more);
  }

  public Response get(String target) {
    return raw("GET " + target, "");
  }

  public Response post(String target, String body) {
    return send("POST", target, body);
  }

  public Response send(String method, String target, String body) {
    return withHeader("Content-Length", body.getBytes(UTF_8).length)
        .raw(method + " " + target, body);
  }

  /** Sends no Content-Length, so that the server learns the size only by reading the body. */
  public Response postChunked(String target, String body) {
    String chunks = Integer.toHexString(body.length()) + "\r\n" + body + "\r\n0\r\n\r\n";
    return withHeader("Transfer-Encoding", "chunked").raw("POST " + target, chunks);
  }

  public Response raw(String methodAndTarget, String body) {
    List<String> lines = new ArrayList<>();
    lines.add(methodAndTarget + " HTTP/1.1");
    if (headers.stream().noneMatch(line -> line.startsWith("Host: "))) {
      lines.add("Host: " + server.getAuthority());
    }
    lines.add("Connection: close");
    lines.addAll(headers);
    try (Socket socket =
        new Socket(server.getHost(), server.getPort(), InetAddress.getByName(source), 0)) {
      socket.setSoTimeout(60_000);
      socket
          .getOutputStream()
          .write((String.join("\r\n", lines) + "\r\n\r\n" + body).getBytes(UTF_8));
      return parse(new String(socket.getInputStream().readAllBytes(), UTF_8));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private static Response parse(String text) {
    String[] parts = text.replaceFirst("^HTTP/1.1 100 ?\r\n\r\n", "").split("\r\n\r\n", 2);
    List<String> lines = parts[0].lines().toList();
    Map<String, String> headers = new TreeMap<>(String.CASE_INSENSITIVE_ORDER);
    for (String line : lines.subList(1, lines.size())) {
      String[] header = line.split(": ?", 2);
      headers.merge(header[0], header[1], (first, second) -> first + ", " + second);
    }
    return new Response(Integer.parseInt(lines.get(0).split(" ")[1]), headers, parts[1]);
  }
}
