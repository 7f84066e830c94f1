package dev.ratectl.gateway.http;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;

class ConnectionLimitsTest {
  @Test
  void aSmallHeapLowersTheLimitsAndALargeOneDoesNotRaiseThem() {
    ConnectionLimits small = ConnectionLimits.CHECK_PORT.fittedTo(256L << 20);

    assertThat(small.connections()).isEqualTo(2048);
    assertThat(small.unfinishedRequests()).isEqualTo(256);
    assertThat(ConnectionLimits.CHECK_PORT.fittedTo(8L << 30))
        .isEqualTo(ConnectionLimits.CHECK_PORT);
  }
}
