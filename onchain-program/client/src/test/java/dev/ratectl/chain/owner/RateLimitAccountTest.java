package dev.ratectl.chain.owner;

import static org.assertj.core.api.Assertions.assertThat;

import dev.ratectl.chain.keys.Address;
import dev.ratectl.chain.rpc.Account;
import dev.ratectl.chain.transaction.AnchorDiscriminators;
import dev.ratectl.chain.transaction.ByteWriter;
import org.junit.jupiter.api.Test;

class RateLimitAccountTest {
  private static RateLimitAccount stored(long count, long start, long limit, long duration) {
    byte[] data =
        new ByteWriter()
            .bytes(AnchorDiscriminators.account("RateLimitAccount"))
            .address(Address.ZERO)
            .u64(count)
            .u64(start)
            .u64(limit)
            .u64(duration)
            .toBytes();
    return RateLimitAccount.read(new Account(Address.ZERO, Address.ZERO, 1, false, data));
  }

  @Test
  void aWindowEndsOnlyAfterMoreThanItsDuration() {
    RateLimitAccount spent = stored(2, 1000, 2, 60);

    assertThat(spent.remaining(1060)).isZero();
    assertThat(spent.secondsToWait(1060)).isOne();
    assertThat(spent.remaining(1061)).isEqualTo(2);
    assertThat(spent.secondsToWait(1061)).isZero();
  }

  @Test
  void anExtremeQuotaSetBySomeoneElseIsShownUnchanged() {
    assertThat(stored(1, 0, -1, 60).quota()).hasToString("18446744073709551615 requests per 1m");
    assertThat(stored(1, 0, 1, Long.MAX_VALUE).secondsToWait(1000)).isEqualTo(Long.MAX_VALUE - 999);
    assertThat(stored(0, 0, 0, 60).secondsToWait(1000)).isNull();
  }
}
