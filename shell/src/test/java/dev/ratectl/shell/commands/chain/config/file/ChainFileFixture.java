package dev.ratectl.shell.commands.chain.config.file;

import dev.ratectl.chain.admin.Action;
import dev.ratectl.chain.admin.AdminInstructions;
import dev.ratectl.chain.bundle.BundledProgram;
import dev.ratectl.chain.keys.Address;
import dev.ratectl.chain.keys.Keypair;
import dev.ratectl.chain.limiter.Deployment;
import dev.ratectl.chain.testing.FaultyProxy;
import dev.ratectl.chain.testing.TestLimiter;
import dev.ratectl.shell.Cli;
import dev.ratectl.shell.commands.chain.support.TestOperator;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Random;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.io.TempDir;

/** An operator, a limiter, and a chain file to write. */
abstract class ChainFileFixture {
  @TempDir Path home;
  TestOperator operator;
  TestLimiter limiter;
  Cli cli;
  final Address wallet = Keypair.generate().address();
  final Address other = Keypair.generate().address();

  @BeforeEach
  void useTheSharedLimiter() {
    operator = TestOperator.in(home);
    limiter = operator.limiter();
    cli = operator.cli();
  }

  /** Switches to a program that has no GlobalConfig, and none of other tests' blocks. */
  void useANewProgram() {
    Address program = limiter.chain().deploy(BundledProgram.RATE_LIMITER, limiter.admin());
    limiter = new TestLimiter(limiter.chain(), limiter.admin(), program);
    cli = cli.with("RATECTL_PROGRAM_ID", program);
  }

  Path file(String... lines) {
    try {
      return Files.write(home.resolve("chain.yaml"), List.of(lines));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  Cli through(FaultyProxy node) {
    return cli.with("RATECTL_URL", node.url());
  }

  boolean isBlocked(Address address) {
    return limiter
        .direct()
        .findClient(address)
        .filter(found -> found.bucket().blocked())
        .isPresent();
  }

  static List<Address> wallets(int count) {
    var random = new Random(count);
    return Stream.generate(
            () -> {
              byte[] bytes = new byte[Address.SIZE];
              random.nextBytes(bytes);
              return Address.of(bytes);
            })
        .limit(count)
        .toList();
  }

  /** The admin actions of each transaction that was sent, without those that have none. */
  List<List<Action>> sentActions(FaultyProxy node) {
    var codec = new AdminInstructions(new Deployment(limiter.program()));
    return node.calls("sendTransaction").stream()
        .map(
            call ->
                call.transaction().message().instructions().stream()
                    .flatMap(instruction -> codec.decode(instruction).stream())
                    .map(AdminInstructions.SignedAction::action)
                    .toList())
        .filter(actions -> !actions.isEmpty())
        .distinct()
        .toList();
  }
}
