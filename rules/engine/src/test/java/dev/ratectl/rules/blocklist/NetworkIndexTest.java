package dev.ratectl.rules.blocklist;

import static org.assertj.core.api.Assertions.assertThat;

import dev.ratectl.rules.model.Cidr;
import dev.ratectl.rules.model.ClientAddress;
import java.util.List;
import java.util.Random;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class NetworkIndexTest {
  private final Random random = new Random(1);

  @ParameterizedTest
  @ValueSource(ints = {0, 1, 7, 1_000})
  void aLookUpFindsWhatAScanFinds(int size) {
    List<Cidr> blocks = Stream.generate(this::randomBlock).limit(size).distinct().sorted().toList();
    NetworkIndex index = new NetworkIndex(blocks);

    Stream.concat(blocks.stream(), Stream.generate(this::randomBlock).limit(500))
        .forEach(
            network ->
                assertThat(index.covering(network))
                    .isEqualTo(blocks.stream().filter(block -> block.covers(network)).toList()));
  }

  private Cidr randomBlock() {
    return random.nextBoolean()
        ? new Cidr(
            new ClientAddress(0, 0xFFFF_0000_0000L | random.nextLong(1L << 32)), random.nextInt(33))
        : new Cidr(new ClientAddress(random.nextLong(), random.nextLong()), random.nextInt(129));
  }
}
