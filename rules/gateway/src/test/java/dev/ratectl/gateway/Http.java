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

/** A client that sends exactly what it is told to, where the JDK's would tidy it or refuse. */
public record Http(URI server, String source, List<String> headers) {
  /** What came back. Header names match in any case. */
  public record Response(int status, Map<String, String> headers, String body) {
    public String header(String name) {
      return headers.get(name);
    }

    public JsonNode json() {
      return JsonMapper.shared().readTree(body);
    }
  }

  public static Http to(URI server) {
    return new Http(server, "127.0.0.1", List.of());
  }

  /** From another loopback address. Linux has them all; macOS has only the first. */
  public Http from(String address) {
    return new Http(server, address, headers);
  }

  public Http with(String name, Object value) {
    List<String> more = new ArrayList<>(headers);
    more.add(name + ": " + value);
    return new Http(server, source, more);
  }

  public Response get(String target) {
    return raw("GET " + target, "");
  }

  public Response post(String target, String body) {
    return send("POST", target, body);
  }

  public Response send(String method, String target, String body) {
    return with("Content-Length", body.getBytes(UTF_8).length).raw(method + " " + target, body);
  }

  /** With no length, so that the server learns it only by reading. */
  public Response postChunked(String target, String body) {
    String chunks = Integer.toHexString(body.length()) + "\r\n" + body + "\r\n0\r\n\r\n";
    return with("Transfer-Encoding", "chunked").raw("POST " + target, chunks);
  }

  public Response raw(String methodAndTarget, String body) {
    List<String> lines = new ArrayList<>();
    lines.add(methodAndTarget + " HTTP/1.1");
    lines.add("Host: " + server.getAuthority());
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
