package dev.ratectl.chain.bundle;

import static dev.ratectl.chain.bundle.BundledProgram.OWNER_LIMITER;
import static dev.ratectl.chain.bundle.BundledProgram.RATE_LIMITER;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.ratectl.chain.TestChain;
import dev.ratectl.chain.keys.Address;
import dev.ratectl.chain.loader.DeployerKeys;
import dev.ratectl.chain.send.Sender;
import dev.ratectl.chain.testing.FaultyProxy;
import dev.ratectl.chain.testing.TestLimiter;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.assertj.core.api.ThrowableAssert.ThrowingCallable;
import org.junit.jupiter.api.Test;

class BundledProgramTest {
  private final TestLimiter limiter = TestLimiter.shared();
  private final DeployerKeys keys = DeployerKeys.of(limiter.admin());
  private final Address id = limiter.program();

  @Test
  void eachImageResemblesItsOwnProgramAndNoOther() {
    for (BundledProgram program : BundledProgram.values()) {
      assertThat(BundledProgram.values())
          .filteredOn(other -> other.resembles(program.image()))
          .containsExactly(program);
    }
  }

  @Test
  void aLiveRateLimiterIsNeverReplacedByTheOwnerLimiter() {
    assertThatThrownBy(() -> OWNER_LIMITER.planDeployment(limiter.chain().sender(), keys, id))
        .hasFieldOrPropertyWithValue("code", "wrong_program");
  }

  @Test
  void theAnchorOriginalIsLeftAlone() {
    // The original's GlobalConfig is the first 66 bytes of ours.
    String config = limiter.direct().deployment().config().toString();
    var asOriginal =
        Map.of(
            "encoding",
            "base64",
            "commitment",
            "confirmed",
            "dataSlice",
            Map.of("offset", 0, "length", 66));
    FaultyProxy.Behaviour original =
        call ->
            call.is("getMultipleAccounts") && call.params().get(0).texts().equals(List.of(config))
                ? call.ask(call.method(), List.of(List.of(config), asOriginal))
                : call.forward();

    try (FaultyProxy proxy = limiter.proxy(original)) {
      Sender sender = TestChain.at(proxy.url()).sender();
      for (ThrowingCallable change :
          List.<ThrowingCallable>of(
              () -> RATE_LIMITER.planDeployment(sender, keys, id),
              () -> RATE_LIMITER.planStaging(sender, keys, id),
              () -> RATE_LIMITER.planAuthorityTransfer(sender, keys, id, Optional.empty()))) {
        assertThatThrownBy(change)
            .hasMessageContaining("original Anchor program")
            .hasMessageContaining("66-byte");
      }
    }
  }
}
