package dev.ratectl.shell.compatibility;

import java.io.IOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpRequest.BodyPublishers;
import java.net.http.HttpResponse;
import java.util.List;
import java.util.Set;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.json.JsonMapper;
import tools.jackson.databind.node.ObjectNode;

/** One HTTP request of a transcript, whose response becomes JSON with its headers and body. */
final class HttpStep {
  private static final HttpClient HTTP =
      HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).build();
  private static final JsonMapper JSON = JsonMapper.shared();
  private static final Set<String> TRANSPORT_HEADERS =
      Set.of("connection", "content-length", "date", "transfer-encoding");

  private HttpStep() {}

  /** Takes the method, the URL, and then any {@code Name:value} headers and a JSON body. */
  static TranscriptReplay.Answer send(List<String> words) throws IOException, InterruptedException {
    HttpRequest.Builder request = HttpRequest.newBuilder(URI.create(words.get(1)));
    request.method(words.get(0), BodyPublishers.noBody());
    for (String word : words.subList(2, words.size())) {
      if (word.startsWith("{")) {
        request.method(words.get(0), BodyPublishers.ofString(word));
      } else {
        String[] header = word.split(":", 2);
        request.header(header[0], header[1]);
      }
    }
    HttpResponse<String> response =
        HTTP.send(request.build(), HttpResponse.BodyHandlers.ofString());

    ObjectNode answer = JSON.createObjectNode();
    ObjectNode headers = answer.putObject("headers");
    response.headers().map().forEach((name, values) -> headers.put(name, values.get(0)));
    headers.remove(TRANSPORT_HEADERS);
    String type = response.headers().firstValue("Content-Type").orElse("");
    if (type.contains("json")) {
      answer.set("body", JSON.readTree(response.body()));
    } else if (type.startsWith("text/plain;version=")) {
      answer.set("metrics", metrics(response.body()));
    }
    return new TranscriptReplay.Answer(response.statusCode(), answer);
  }

  /** One field for each of ratectl's metrics, and one for each series with its labels. */
  private static JsonNode metrics(String page) {
    ObjectNode metrics = JSON.createObjectNode();
    for (String line : page.lines().toList()) {
      String[] words = line.split(" ");
      if (line.startsWith("# TYPE ratectl_")) {
        metrics.put(words[2], words[3]);
      } else if (line.startsWith("ratectl_") && !metrics.has(words[0])) {
        metrics.put(words[0], true);
      }
    }
    return metrics;
  }
}
