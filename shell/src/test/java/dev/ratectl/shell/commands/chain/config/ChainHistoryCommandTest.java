package dev.ratectl.shell.commands.chain.config;

import static org.assertj.core.api.Assertions.assertThat;

import dev.ratectl.chain.TestChain;
import dev.ratectl.chain.keys.KeyFiles;
import dev.ratectl.chain.testing.FaultyProxy;
import dev.ratectl.chain.testing.FaultyProxy.Reply;
import dev.ratectl.chain.testing.TestLimiter;
import dev.ratectl.shell.Cli;
import java.nio.file.Path;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import tools.jackson.databind.JsonNode;

class ChainHistoryCommandTest {
  private static final String HOSTILE = "flood\033[2J\nSigner someone else";
  private static final TestLimiter LIMITER = TestLimiter.deploy(TestChain.shared());

  @TempDir static Path home;
  private static Cli reader;

  @BeforeAll
  static void pauseResumeAndConsume() {
    Path key = home.resolve("admin.json");
    KeyFiles.write(LIMITER.admin(), key);
    reader =
        Cli.in(home)
            .with("RATECTL_URL", LIMITER.chain().url())
            .with("RATECTL_PROGRAM_ID", LIMITER.program());
    Cli admin = reader.with("RATECTL_KEYPAIR", key);
    admin.run("pause --reason", HOSTILE).exits(0);
    admin.run("resume --reason over").exits(0);
    admin.run("client register").exits(0);
    admin.run("client consume").exits(0);
  }

  @Test
  void listsAdminActionsAndNoRequestsAPageAtATimeWithNoKey() {
    JsonNode first = reader.json("chain history --limit 1");
    JsonNode rest = reader.json("chain history --before", first.get("next").asString());

    assertThat(first.get("entries")).hasSize(1);
    assertThat(first.at("/entries/0/action").asString()).isEqualTo("resume the limiter");
    assertThat(first.at("/entries/0/signer").asString())
        .isEqualTo(LIMITER.admin().address().toString());
    assertThat(rest.get("entries")).hasSize(2);
    assertThat(rest.at("/entries/0/reason").asString()).isEqualTo(HOSTILE);
    assertThat(rest.get("next").isNull()).isTrue();
  }

  @Test
  void aMemoCanNeitherControlTheTerminalNorForgeALine() {
    String out = reader.run("chain history").exits(0).out();

    assertThat(out)
        .contains("flood", "admin-log account are not listed")
        .doesNotContain("\033", "\nSigner someone");
  }

  @Test
  void aNodeThatFailsHalfWayLeavesAPartialListAndSaysHowToContinue() {
    var fetched = new AtomicInteger();
    try (FaultyProxy node =
        LIMITER.proxy(
            call ->
                call.is("getTransaction") && fetched.incrementAndGet() > 1
                    ? Reply.http(403)
                    : call.forward())) {
      JsonNode partial = reader.run("chain history -o json --url", node.url()).exits(1).json();

      assertThat(partial.get("entries")).hasSize(1);
      assertThat(partial.at("/error/message").asString())
          .contains("--before " + partial.at("/entries/0/signature").asString());
    }
  }

  @Test
  void aNodeWithoutHistorySaysSo() {
    try (FaultyProxy node =
        LIMITER.proxy(
            call ->
                call.is("getSignaturesForAddress")
                    ? Reply.error(-32011, "Transaction history is not available")
                    : call.forward())) {
      assertThat(reader.run("chain history --url", node.url()).exits(1).err())
          .contains("a node that keeps past transactions");
    }
  }

  @Test
  void aWrongProgramIdFailsInsteadOfShowingAnEmptyHistory() {
    assertThat(reader.run("chain history --program-id", LIMITER.admin().address()).exits(1).err())
        .contains("no program");
  }
}
