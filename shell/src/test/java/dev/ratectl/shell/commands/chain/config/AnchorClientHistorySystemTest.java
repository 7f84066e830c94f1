package dev.ratectl.shell.commands.chain.config;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.ratectl.chain.TestChain;
import dev.ratectl.chain.keys.KeyFiles;
import dev.ratectl.chain.keys.Keypair;
import dev.ratectl.chain.testing.TestLimiter;
import dev.ratectl.shell.Cli;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import tools.jackson.databind.JsonNode;

/** Changes the limiter with Anchor's own client, which knows nothing but an IDL. */
class AnchorClientHistorySystemTest {
  private final TestLimiter limiter = TestLimiter.deploy(TestChain.shared());
  private final Keypair wallet = Keypair.generate();

  @TempDir Path home;

  @Test
  void everyAdminInstructionIsListedAndTheReleasedIdlStillWorks() throws Exception {
    KeyFiles.write(limiter.admin(), home.resolve("admin.json"));
    run("npm", "run", "--silent", "deps");

    administerWith("onchain-program/dist/rate_limiter.json");
    List<JsonNode> entries = history();

    assertThat(entries)
        .extracting(entry -> entry.get("action").asString() + ": " + entry.get("changed"))
        .hasSize(12)
        .startsWith(
            "resume the limiter: true",
            "toggle the pause: true",
            "reclaim the admin role, and clear the guardian and any proposal: true",
            "accept the admin role: true",
            "propose " + limiter.admin() + " as admin: true",
            "make " + wallet + " the guardian: true",
            "set max requests 8: true",
            "set max requests 7, window 1m, burst 5: null",
            "block " + wallet + ": null",
            "reset the count of " + wallet + " and lift any block: true",
            "block " + wallet + ": true");
    assertThat(entries)
        .extracting(entry -> entry.get("signer").asString())
        .containsOnly(limiter.admin().toString());

    administerWith("shell/src/test/releases/1.0.0/idl/rate_limiter.json");
    assertThat(history()).hasSameSizeAs(entries);
  }

  private List<JsonNode> history() {
    return Cli.in(home)
        .json("chain history --url", limiter.chain().url(), "--program-id", limiter.program())
        .get("entries")
        .valueStream()
        .toList();
  }

  private void administerWith(String idl) throws IOException, InterruptedException {
    run(
        "node",
        "--import",
        "tsx",
        "interop/administer.ts",
        limiter.chain().url(),
        limiter.program().toString(),
        home.resolve("admin.json").toString(),
        wallet.toString(),
        Cli.checkout().resolve(idl).toString());
  }

  private static void run(String... command) throws IOException, InterruptedException {
    Process process =
        new ProcessBuilder(command)
            .directory(Cli.checkout().resolve("onchain-program/tests").toFile())
            .redirectErrorStream(true)
            .start();
    String output = new String(process.getInputStream().readAllBytes(), UTF_8);
    assertThat(process.waitFor()).as(output).isZero();
  }
}
