package dev.ratectl.bench.gateway;

import dev.ratectl.bench.lab.BenchmarkEnvironment;
import tools.jackson.databind.json.JsonMapper;

/**
 * How a server is asked for a decision with a POST of JSON.
 *
 * @param bodyFormat the body, with {@code %s} for the caller's address
 * @param remainingPointer where the answer gives what is left of the limit
 */
record CheckProtocol(String path, String bodyFormat, String remainingPointer) {
  static final CheckProtocol RATECTL =
      new CheckProtocol("/v1/check", "{\"ip\":\"%s\",\"path\":\"/items\"}", "/remaining");

  static final CheckProtocol ENVOY =
      new CheckProtocol(
          "/json",
          "{\"domain\":\"bench\",\"descriptors\":[{\"entries\":[{\"key\":\"ip\",\"value\":\"%s\"}]}]}",
          "/statuses/0/limitRemaining");

  String body(int caller) {
    return bodyFormat.replace("%s", BenchmarkEnvironment.address(caller));
  }

  long remaining(String answer) {
    return JsonMapper.shared().readTree(answer).requiredAt(remainingPointer).asLong();
  }
}
