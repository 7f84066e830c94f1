package dev.ratectl.shell.commands.operations.guard;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.ratectl.shell.Cli;
import java.time.Duration;
import java.util.List;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.json.JsonMapper;

/** A guard that is counting. Closing it stops it as Ctrl-C does. */
public record RunningGuard(Cli.Running command) implements AutoCloseable {
  public static RunningGuard start(Cli cli, String options, Object... more) {
    String interval = options.contains("--interval") ? "" : "--interval 100ms ";
    var guard = new RunningGuard(cli.start("guard -o json " + interval + options, more));
    guard.awaitEvents("watching");
    return guard;
  }

  /** Waits for this many events, checks their names, and returns the last. */
  public JsonNode awaitEvents(String... names) {
    await()
        .atMost(Duration.ofMinutes(2))
        .pollInterval(Duration.ofMillis(20))
        .untilAsserted(
            () ->
                assertThat(events().size() >= names.length || command.end().isDone())
                    .as("%s", command.out())
                    .isTrue());
    List<JsonNode> events = events();
    assertThat(events.stream().map(event -> event.path("event").asString("")))
        .as("%s%s", command.out(), command.err())
        .startsWith(names);
    return events.get(names.length - 1);
  }

  public List<JsonNode> events() {
    String out = command.out().toString();
    return out.substring(0, out.lastIndexOf('\n') + 1)
        .lines()
        .map(JsonMapper.shared()::readTree)
        .toList();
  }

  @Override
  public void close() {
    command.interrupt().exits(0);
  }
}
