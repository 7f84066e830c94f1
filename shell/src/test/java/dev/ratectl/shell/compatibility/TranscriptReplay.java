package dev.ratectl.shell.compatibility;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.ratectl.shell.Cli;
import dev.ratectl.shell.framework.parsing.ShellWords;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.json.JsonMapper;
import tools.jackson.databind.node.MissingNode;

/**
 * Repeats a release's {@code transcript.txt} with the checkout, and compares each answer with the
 * recorded one. The top of that file explains its format.
 */
final class TranscriptReplay {
  private static final Pattern VARIABLE = Pattern.compile("\\$([A-Z]+)");
  private static final String ADMIN_TOKEN = "token-of-the-transcript";

  /** An exit code or an HTTP status, and the JSON that came with it. */
  record Answer(int code, JsonNode json) {
    static Answer parse(String line) {
      String[] parts = line.split(" ", 2);
      return new Answer(Integer.parseInt(parts[0]), JsonMapper.shared().readTree(parts[1]));
    }
  }

  private final Release release;
  private final Cli cli;
  private final Map<String, String> variables = new HashMap<>();
  private final List<Cli.Running> servers = new ArrayList<>();
  private final List<String> breaks = new ArrayList<>();
  private final List<String> newTranscript = new ArrayList<>();

  /** The stores must be empty. */
  TranscriptReplay(Release release, Path home, String redisUri, String mongoUri) {
    this.release = release;
    cli =
        Cli.in(home)
            .with("RATECTL_OUTPUT", "json")
            .with("RATECTL_AUTHOR", "operator")
            .with("RATECTL_TIMEOUT", "90s")
            .with("RATECTL_ADMIN_TOKEN", ADMIN_TOKEN);
    variables.put("HOME", home.toString());
    variables.put("INPUTS", release.file("inputs").toString());
    variables.put("REDIS", redisUri);
    variables.put("MONGO", mongoUri);
    variables.put("TOKEN", ADMIN_TOKEN);
  }

  /** Returns a description of each break. */
  List<String> run() throws IOException, InterruptedException {
    try {
      JsonNode previous = MissingNode.getInstance();
      for (Iterator<String> lines = release.lines("transcript.txt").iterator(); lines.hasNext(); ) {
        String line = lines.next();
        newTranscript.add(line);
        if (line.startsWith("= ")) {
          String[] words = line.split(" ");
          assertThat(previous.at(words[2]).isString()).as("%s, after %s", line, breaks).isTrue();
          variables.put(words[1], previous.at(words[2]).asString());
        } else if (!line.isEmpty() && !line.startsWith("#")) {
          previous = replay(line, Answer.parse(lines.next()));
        }
      }
    } finally {
      servers.forEach(Cli.Running::interrupt);
      cli.run("sandbox down");
    }
    Release.saveForNextRelease("transcript.txt", newTranscript);
    return breaks;
  }

  private JsonNode replay(String step, Answer released) throws IOException, InterruptedException {
    List<String> words = ShellWords.split(step.substring(2)).stream().map(this::expand).toList();
    Answer current =
        switch (step.charAt(0)) {
          case '$' -> runCommand(words);
          case '&' -> startServer(words);
          case '>' -> HttpStep.send(words);
          default -> throw new IllegalArgumentException("Not a step: " + step);
        };
    if (current.code() != released.code()) {
      breaks.add(step + ": the code was " + released.code() + " and is now " + current);
    } else {
      breaks.addAll(JsonCompatibility.breaks(step + ": ", released.json(), current.json()));
    }
    String json = current.json().toString();
    for (String folder : List.of("INPUTS", "HOME")) {
      json = json.replace(variables.get(folder), "$" + folder);
    }
    newTranscript.add(current.code() + " " + json);
    return current.json();
  }

  private Answer runCommand(List<String> words) {
    Cli.Run run = cli.run("", words.toArray());
    return new Answer(run.exitCode(), run.json());
  }

  private Answer startServer(List<String> words) {
    Cli.Running server = cli.start("", words.toArray());
    servers.add(server);
    await().atMost(Duration.ofSeconds(90)).until(() -> server.out().toString().endsWith("\n"));
    return new Answer(0, JsonMapper.shared().readTree(server.out().toString()));
  }

  private String expand(String word) {
    return VARIABLE
        .matcher(word)
        .replaceAll(
            name ->
                Matcher.quoteReplacement(
                    Objects.requireNonNull(variables.get(name.group(1)), name.group())));
  }
}
