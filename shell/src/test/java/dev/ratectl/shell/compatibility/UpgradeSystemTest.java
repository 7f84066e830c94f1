package dev.ratectl.shell.compatibility;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.ratectl.servers.RedisConsole;
import dev.ratectl.shell.Bash;
import dev.ratectl.shell.Cli;
import java.io.IOException;
import java.lang.ProcessBuilder.Redirect;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import tools.jackson.databind.json.JsonMapper;

/** Runs a release, built from the git history, and then this checkout on the same data. */
class UpgradeSystemTest {
  private static final Duration TIMEOUT = Duration.ofMinutes(2);
  private static final Path CURRENT = Bash.PACKAGED.resolve("ratectl");

  @TempDir Path temp;
  private Bash bash;
  private final List<Process> gateways = new ArrayList<>();

  @BeforeEach
  void chooseHome() {
    bash = Bash.in(temp).with("RATECTL_OUTPUT", "json").with("RATECTL_TIMEOUT", "90s");
  }

  @AfterEach
  void stopServers() {
    gateways.forEach(gateway -> gateway.destroyForcibly().onExit().join());
    run(CURRENT, "sandbox down");
  }

  @ParameterizedTest
  @MethodSource(Release.ALL)
  void anInstalledReleaseIsReplacedByTheCheckoutAndWorkContinues(Release release) throws Exception {
    Path rules = release.file("inputs/rules.yaml");
    Path installed = temp.resolve("prefix/bin/ratectl");
    Path installedJar = temp.resolve("prefix/lib/ratectl/lib/ratectl.jar");
    Bash user = bash.with("PATH", installed.getParent() + ":" + System.getenv("PATH"));
    user.run("\"$1\"/scripts/install --prefix prefix", ReleaseCheckout.of(release)).exits(0);
    user.run("\"$1\" \"$2\"", Release.RECORDS.resolve("write-samples"), rules).exits(0);
    byte[] releasedJar = Files.readAllBytes(installedJar);

    // From a copy of the source, because a build here would replace the classes that are running.
    user.run(
            """
            mkdir source
            git -C "$1" ls-files -z --cached --others --exclude-standard |
              tar -c -C "$1" --ignore-failed-read --null -T - | tar -x -C source
            source/scripts/install --prefix prefix
            """,
            Cli.checkout())
        .exits(0);

    assertThat(Files.readAllBytes(installedJar)).isNotEqualTo(releasedJar);
    StoredSamples samples = new StoredSamples(temp.resolve("ratectl"), l -> run(installed, l));
    samples.assertProfiles();
    samples.assertPublishedRulesAndIncidentsInRedis();
    samples.assertRevisionsAndRuleFiles(rules);
    samples.assertAccounts();
    run(installed, "sandbox down").exits(0);
    run(installed, "sandbox up").exits(0);
    Cli.Run usage = run(installed, "caller show --ip 203.0.113.7 --user 'ana:{1}'").exits(0);
    assertThat(StoredSamples.rows(usage.json().get("counters"), "/algorithm", "/limit", "/used"))
        .containsExactly(
            "fixed_window 3 2", "fixed_window 20 2", "sliding_window 12 4", "token_bucket 5 5");
    samples.assertWorkContinues();
  }

  @ParameterizedTest
  @MethodSource(Release.ALL)
  void anOldAndANewGatewayShareCountersRulesAndIncidents(Release release) throws Exception {
    Path old = ReleaseCheckout.of(release).resolve("shell/target/dist/bin/ratectl");
    List<String> algorithms = List.of("fixed_window", "sliding_window", "token_bucket");
    run(old, "sandbox up").exits(0);
    for (String name : algorithms) {
      String rule = "%s --algorithm %1$s --endpoint /%1$s".formatted(name);
      run(old, "rules add --target ip --limit 5 --window 1d " + rule).exits(0);
    }
    List<String> urls = List.of(serve(old), serve(CURRENT));

    for (String algorithm : algorithms) {
      List<Integer> statuses = new ArrayList<>();
      for (int i = 0; i < 7; i++) {
        statuses.add(check(urls.get(i % 2), algorithm));
      }
      assertThat(statuses).as(algorithm).containsExactly(200, 200, 200, 200, 200, 429, 429);
    }
    for (Path ratectl : List.of(old, CURRENT)) {
      await()
          .atMost(TIMEOUT)
          .until(() -> run(ratectl, "violations").json().at("/ip/203.0.113.7").asInt(0) == 6);
    }

    // Both gateways follow each kind of change, whichever version makes it.
    for (Path ratectl : List.of(CURRENT, old)) {
      run(ratectl, "pause --plane web2").exits(0);
      awaitStatus(urls, 503);
      run(ratectl, "resume --plane web2").exits(0);
      awaitStatus(urls, 429);
      run(ratectl, "caller block --ip 203.0.113.0/24").exits(0);
      awaitStatus(urls, 403);
      run(ratectl, "caller unblock --ip 203.0.113.0/24").exits(0);
      awaitStatus(urls, 429);
      run(ratectl, "rules set fixed_window --limit 1000000").exits(0);
      awaitStatus(urls, 200);
      run(ratectl, "rules set fixed_window --limit 5").exits(0);
      awaitStatus(urls, 429);
      run(ratectl, "caller reset --ip 203.0.113.7").exits(0);
      awaitStatus(urls, 200);
      awaitStatus(urls, 429);
    }
  }

  @Test
  void theFirstReleaseKeepsItsLastRulesWhileTheStoresHoldVersionTwo() throws Exception {
    Release first = Release.all().get(0);
    Path old = ReleaseCheckout.of(first).resolve("shell/target/dist/bin/ratectl");
    String redis = run(old, "sandbox up").exits(0).json().get("redisUri").asString();
    run(CURRENT, "rules sync " + first.file("inputs/rules.yaml")).exits(0);
    run(CURRENT, "rules add a --target ip --endpoint /a --limit 1000 --window 1w").exits(0);
    for (String format : List.of("text", "json")) {
      String export = "rules export -o " + format;
      assertThat(run(CURRENT, export).exits(0).out()).isEqualTo(run(old, export).exits(0).out());
    }
    Path log = temp.resolve("old.log");
    String running = serve(old, Redirect.to(log.toFile()));
    await().atMost(TIMEOUT).until(() -> limitOfA(running) == 1000);

    run(CURRENT, "rules set a --target all --limit 7").exits(0);
    await().atMost(TIMEOUT).until(() -> Files.readString(log).contains("its version is 2"));
    assertThat(limitOfA(running)).isEqualTo(1000);
    assertThat(run(old, "rules set a --limit 8").exits(1).err()).contains("its version is 2");
    String restarted = serve(old);
    assertThat(limitOfA(restarted)).as("the default fallback").isEqualTo(5);

    // Now only MongoDB has version 2, and the old gateway refills Redis with its last rules.
    new RedisConsole(redis).run("FLUSHALL");
    await().atMost(TIMEOUT).until(() -> limitOfA(restarted) == 1000);
    assertThat(limitOfA(running)).isEqualTo(1000);
    String upgraded = serve(CURRENT);
    await().atMost(TIMEOUT).until(() -> limitOfA(upgraded) == 7);

    run(CURRENT, "rules rollback 2").exits(0);
    run(old, "rules set a --limit 2000").exits(0);
    for (String url : List.of(running, restarted, upgraded)) {
      await().atMost(TIMEOUT).until(() -> limitOfA(url) == 2000);
    }
  }

  private Cli.Run run(Path ratectl, String line) {
    return bash.run("\"$1\" " + line, ratectl);
  }

  private String serve(Path ratectl) throws IOException {
    return serve(ratectl, Redirect.DISCARD);
  }

  private String serve(Path ratectl, Redirect log) throws IOException {
    Path out = Files.createTempFile(temp, "gateway", ".json");
    ProcessBuilder command =
        new ProcessBuilder(
                ratectl.toString(), "serve", "--port=0", "--admin-port=0", "--decision-timeout=60s")
            .redirectOutput(out.toFile())
            .redirectError(log);
    command.environment().putAll(bash.variables());
    gateways.add(command.start());
    await().atMost(TIMEOUT).until(() -> Files.readString(out).endsWith("\n"));
    return JsonMapper.shared().readTree(out).get("url").asString();
  }

  private static void awaitStatus(List<String> urls, int status) {
    for (String url : urls) {
      await().atMost(TIMEOUT).until(() -> check(url, "fixed_window") == status);
    }
  }

  private static int limitOfA(String url) throws IOException, InterruptedException {
    String body = "{\"ip\": \"203.0.113.7\", \"path\": \"/a\"}";
    return HttpStep.send(List.of("POST", url + "/v1/check", body)).json().at("/body/limit").asInt();
  }

  private static int check(String url, String path) throws IOException, InterruptedException {
    String body = "{\"ip\": \"203.0.113.7\", \"path\": \"/" + path + "\"}";
    return HttpStep.send(List.of("POST", url + "/v1/check", body)).code();
  }
}
