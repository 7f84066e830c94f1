package dev.ratectl.shell.commands.chain.client;

import static java.util.concurrent.TimeUnit.MINUTES;
import static org.assertj.core.api.Assertions.assertThat;

import dev.ratectl.chain.keys.Address;
import dev.ratectl.chain.testing.FaultyProxy;
import dev.ratectl.chain.testing.FaultyProxy.Reply;
import dev.ratectl.chain.testing.TestLimiter;
import dev.ratectl.chain.transaction.AnchorDiscriminators;
import dev.ratectl.chain.transaction.ByteWriter;
import dev.ratectl.shell.Cli;
import dev.ratectl.shell.Ratectl;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Creating this many buckets takes minutes, so a proxy adds them to a real node's responses. */
class LargeClientListSystemTest {
  private static final int BUCKETS = 100_000;

  @TempDir Path home;

  @Test
  void aHundredThousandBucketsFitA256MegabyteHeapInEveryFormat() throws Exception {
    TestLimiter limiter = TestLimiter.shared();
    var random = new Random(1);
    Reply buckets =
        Reply.result(
            Stream.generate(() -> bucket(limiter.program(), random)).limit(BUCKETS).toList());

    try (FaultyProxy proxy =
        limiter.proxy(call -> call.is("getProgramAccounts") ? buckets : call.forward())) {
      String list =
          "client list --timeout 2m --url " + proxy.url() + " --program-id " + limiter.program();

      assertThat(run(list).lines().count()).isEqualTo(BUCKETS + 2);
      assertThat(run(list + " --csv --sort total").lines().count()).isEqualTo(BUCKETS + 1);
      assertThat(run(list + " -o json").split("\"wallet\"").length).isEqualTo(BUCKETS + 1);
    }
  }

  private String run(String line) throws IOException, InterruptedException {
    String java = Path.of(System.getProperty("java.home"), "bin", "java").toString();
    var words =
        new ArrayList<>(List.of(java, "-Xmx256m", "-cp", System.getProperty("java.class.path")));
    words.add(Ratectl.class.getName());
    words.addAll(List.of(line.split(" ")));
    Path out = home.resolve("out");
    Path err = home.resolve("err");
    var builder =
        new ProcessBuilder(words).redirectOutput(out.toFile()).redirectError(err.toFile());
    builder.environment().clear();
    builder.environment().putAll(Cli.in(home).variables());
    Process process = builder.start();
    try {
      assertThat(process.waitFor(3, MINUTES)).isTrue();
      assertThat(process.exitValue()).as(Files.readString(err)).isZero();
      return Files.readString(out);
    } finally {
      process.destroyForcibly();
    }
  }

  private static Map<String, ?> bucket(Address program, Random random) {
    byte[] wallet = new byte[Address.SIZE];
    random.nextBytes(wallet);
    var data = new ByteWriter().bytes(AnchorDiscriminators.account("ClientBucket")).bytes(wallet);
    data.u64(random.nextInt(10))
        .u64(1_700_000_000)
        .u64(random.nextInt(1_000_000))
        .bool(false)
        .u8(255);
    var encoded = List.of(Base64.getEncoder().encodeToString(data.toBytes()), "base64");
    var account =
        Map.of("data", encoded, "executable", false, "lamports", 1_350_240, "owner", program);
    return Map.of("pubkey", Address.of(wallet), "account", account);
  }
}
