package dev.ratectl.shell.commands.chain.support;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.ratectl.chain.keys.Keypair;
import dev.ratectl.chain.transaction.NativeInstructions;
import dev.ratectl.chain.transaction.Transaction;
import dev.ratectl.shell.Cli;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.json.JsonMapper;

/**
 * Checks that {@code @solana/kit} and {@code @sqds/multisig} can read what ratectl signs and
 * exports.
 */
class JavaScriptClientInteropTest {
  @Test
  void kitReadsAnOfflineTransactionAndSquadsAcceptsTheLargestExport(@TempDir Path home)
      throws IOException, InterruptedException {
    TestOperator operator = TestOperator.in(home);
    String admin = operator.limiter().admin().toString();
    String program = operator.limiter().program().toString();
    String payer = Keypair.generate().toString();
    String multisig = Keypair.generate().toString();
    JsonNode nonce = operator.cli().json("chain nonce create");
    JsonNode signed =
        operator
            .cli()
            .json(
                "pause --sign-only --reason drill --fee-payer",
                payer,
                "--nonce",
                nonce.get("address").asString());
    Object[] wallets = Stream.generate(Keypair::generate).limit(20).toArray();
    Cli.Run export =
        operator
            .cli()
            .run("client block --reason drill --vault-index 3 --multisig " + multisig, wallets)
            .exits(0);

    JsonNode read =
        read(
            signed.get("transaction").asString(),
            export.out().lines().findFirst().orElseThrow(),
            multisig,
            "3");

    JsonNode kit = read.get("kit");
    assertThat(kit.get("feePayer").asString()).isEqualTo(payer);
    assertThat(kit.at("/lifetime/nonce")).isEqualTo(nonce.get("blockhash"));
    assertThat(texts(kit.get("programs"))).endsWith(NativeInstructions.MEMO.toString(), program);
    assertThat(kit.at("/signed/" + admin).asBoolean()).isTrue();
    assertThat(kit.at("/signed/" + payer).asBoolean()).isFalse();
    JsonNode squads = read.get("squads");
    assertThat(texts(squads.get("signers"))).containsExactly(squads.get("vault").asString());
    assertThat(texts(squads.get("programs")))
        .containsOnly(NativeInstructions.MEMO.toString(), program);
    assertThat(squads.get("proposalBytes").asInt()).isLessThanOrEqualTo(Transaction.MAX_BYTES);
    assertThat(export.err()).contains(squads.get("vault").asString() + " is not the admin");
  }

  private static List<String> texts(JsonNode list) {
    return list.valueStream().map(JsonNode::asString).toList();
  }

  private static JsonNode read(String... arguments) throws IOException, InterruptedException {
    run(List.of("npm", "run", "--silent", "deps"));
    List<String> command =
        new ArrayList<>(List.of("node", "--no-warnings", "--import", "tsx", "interop/read.ts"));
    command.addAll(List.of(arguments));
    return JsonMapper.shared()
        .readTree(run(command).lines().reduce((first, last) -> last).orElseThrow());
  }

  private static String run(List<String> command) throws IOException, InterruptedException {
    Process process =
        new ProcessBuilder(command)
            .directory(Cli.checkout().resolve("onchain-program/tests").toFile())
            .redirectErrorStream(true)
            .start();
    String output = new String(process.getInputStream().readAllBytes(), UTF_8);
    assertThat(process.waitFor()).as(output).isZero();
    return output;
  }
}
