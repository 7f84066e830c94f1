package dev.ratectl.chain.limiter;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.ratectl.chain.admin.Action;
import dev.ratectl.chain.admin.LimitChange;
import dev.ratectl.chain.keys.Address;
import dev.ratectl.chain.keys.Keypair;
import dev.ratectl.chain.send.Draft;
import dev.ratectl.chain.testing.TestLimiter;
import dev.ratectl.chain.transaction.NativeInstructions;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class RateLimiterTest {
  private final TestLimiter limiter = TestLimiter.shared();

  @ParameterizedTest
  @CsvSource({
    "FIXED_WINDOW, 2, 9, RateLimitExceeded",
    "FIXED_WINDOW, 9, 2, BurstLimitExceeded",
    "TOKEN_BUCKET, 1, 2, BurstLimitExceeded"
  })
  void whatRemainsIsWhatTheProgramThenAllows(
      Mode mode, long maxRequests, long burst, String error) {
    limiter.perform(new Action.SetLimits(new LimitChange(maxRequests, null, burst, mode)));
    Keypair client = limiter.client();
    RateLimiter direct = limiter.direct();

    for (long left = 2; left > 0; left--) {
      assertThat(direct.client(client.address()).remaining()).isEqualTo(left);
      assertThat(direct.consume(direct.request(client, client)))
          .isInstanceOfSatisfying(
              Decision.Allowed.class,
              allowed -> assertThat(allowed.computeUnits()).isBetween(1L, 600L));
    }

    assertThat(direct.client(client.address()).remaining()).isZero();
    assertThat(direct.consume(direct.request(client, client)))
        .isInstanceOfSatisfying(
            Decision.Denied.class, denied -> assertThat(denied.reason()).hasToString(error));
  }

  @Test
  void waitingAsLongAsABucketSaysIsEnoughAndNoLonger() {
    var random = new Random(3);
    for (int round = 0; round < 5_000; round++) {
      var limits =
          new Limits(
              1 + random.nextInt(20),
              1 + random.nextInt(100),
              1 + random.nextInt(20),
              Mode.ofByte(round % 2));
      var bucket = new ClientBucket(Address.ZERO, random.nextInt(60), 1_000, 0, false);
      long now = 1_000L + random.nextInt(100);
      long wait = bucket.secondsToWait(limits, now);

      assertThat(bucket.remaining(limits, now + wait)).as("%s %s", limits, bucket).isPositive();
      assertThat(wait == 0 || bucket.remaining(limits, now + wait - 1) == 0)
          .as("%s %s", limits, bucket)
          .isTrue();
    }
  }

  @Test
  void aBucketIsCreatedThoughItsAddressWasSentLamportsFirst() {
    RateLimiter direct = limiter.direct();
    Keypair client = limiter.chain().funded();
    Address blocked = Keypair.generate().address();
    for (Address wallet : List.of(client.address(), blocked)) {
      direct
          .sender()
          .send(
              Draft.of(
                  client,
                  NativeInstructions.transfer(
                      client.address(), direct.deployment().bucket(wallet), 1_000_000)));
    }

    direct.sender().send(direct.planRegistration(client, client).orElseThrow());
    limiter.perform(new Action.SetBlocked(blocked, true));

    assertThat(direct.planRegistration(client, client)).isEmpty();
    assertThat(limiter.bucket(blocked).blocked()).isTrue();
  }

  @Test
  void aMissingProgramAndAMissingBucketEachSayWhatToRun() {
    Keypair stranger = limiter.chain().funded();
    var nowhere = new RateLimiter(limiter.chain().sender(), Keypair.generate().address());

    assertThatThrownBy(() -> nowhere.consume(nowhere.request(stranger, stranger)))
        .hasMessageContaining("program deploy");
    assertThatThrownBy(() -> limiter.direct().consume(limiter.direct().request(stranger, stranger)))
        .hasMessageContaining("client register");
  }
}
