package dev.ratectl.chain.keys;

import static java.nio.charset.StandardCharsets.UTF_16;
import static java.nio.charset.StandardCharsets.UTF_16LE;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.ratectl.chain.ChainException;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.p2p.solanaj.utils.Base58;

class KeysTest {
  private static final Keypair KEY = Keypair.generate();
  private static final String SECRET = Base58.encode(KEY.secret());
  private static final String JSON =
      IntStream.range(0, 64).mapToObj(i -> KEY.secret()[i] & 0xff).toList().toString();

  @TempDir Path folder;

  @Test
  void signsTheFirstVectorOfRfc8032() {
    HexFormat hex = HexFormat.of();
    Keypair key =
        Keypair.fromSeed(
            hex.parseHex("9d61b19deffd5a60ba844af492ec2cc44449c5697b326919703bac031cae7f60"));
    Signature signature = key.sign(new byte[0]);

    assertThat(hex.formatHex(key.address().bytes()))
        .isEqualTo("d75a980182b10ab7d54bfed3c964073a0ee172f3daa62325af021a68f707511a");
    assertThat(hex.formatHex(signature.bytes()))
        .startsWith("e5564300c360ac729086e2cc806e828a")
        .endsWith("8e7a100b");
    assertThat(signature.verifies(new byte[0], key.address())).isTrue();
    assertThat(signature.verifies(new byte[1], key.address())).isFalse();
  }

  @Test
  void anAddressRoundTripsThroughTextWithAnyNumberOfLeadingZeros() {
    var random = new Random(1);
    for (int zeros = 0; zeros <= Address.SIZE; zeros++) {
      byte[] bytes = new byte[Address.SIZE];
      random.nextBytes(bytes);
      Arrays.fill(bytes, 0, zeros, (byte) 0);

      assertThat(Address.parse(Address.of(bytes).toString()).bytes()).isEqualTo(bytes);
    }
    assertThat(Address.ZERO).hasToString("1".repeat(32));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "",
        "abc",
        "9xQeWvG816bUx9EPjHmaT23yvVM2ZWbrrpZb9",
        "9xQeWvG816bUx9EPjHmaT23yvVM2ZWbrrpZb9PusVFinn",
        "0xQeWvG816bUx9EPjHmaT23yvVM2ZWbrrpZb9PusVFin",
        " 9xQeWvG816bUx9EPjHmaT23yvVM2ZWbrrpZb9PusVFin",
        "9xQeWvG816bUx9EPjHmaT23yvVM2ZWbrrpZb9PusVFié",
        "\033[2J"
      })
  void textThatIsNotThirtyTwoBytesOfBase58IsRejectedAsAnAddress(String text) {
    assertThatThrownBy(() -> Address.parse(text))
        .isInstanceOf(ChainException.class)
        .hasMessageContaining("is not a Solana address")
        .hasMessageNotContaining("\033");
  }

  @Test
  void aKeyReadsTheSameHoweverItWasSaved() {
    for (String text :
        List.of(JSON, JSON.replace(" ", "\r\n  "), SECRET + "\n", '"' + SECRET + '"')) {
      for (byte[] bytes :
          List.of(
              text.getBytes(UTF_8),
              ("\uFEFF" + text).getBytes(UTF_8),
              ("\uFEFF" + text).getBytes(UTF_16LE),
              text.getBytes(UTF_16))) {
        assertThat(KeyFiles.read("-", Map.of(), new ByteArrayInputStream(bytes)).address())
            .isEqualTo(KEY.address());
      }
      assertThat(fromVariable(text).address()).isEqualTo(KEY.address());
    }
  }

  @Test
  void aDamagedKeyIsRefusedWithItsCauseAndWithoutItsContent() {
    byte[] mismatched = KEY.secret();
    mismatched[40]++;
    Map.of(
            "[1,2,999]",
            "a length of 3",
            JSON.replaceFirst("\\d+", "999"),
            "item 1 is not a number from 0 to 255",
            JSON.substring(0, 100),
            "does not end with ]",
            Base58.encode(mismatched),
            "damaged",
            SECRET.substring(5),
            "something else",
            KEY.address().toString(),
            "as an address does",
            " ",
            "empty")
        .forEach(
            (text, cause) ->
                assertThatThrownBy(() -> fromVariable(text))
                    .hasMessageContaining(cause)
                    .hasMessageNotContainingAny(SECRET.substring(10, 20), JSON.substring(10, 30)));
  }

  @Test
  void aSecretTypedInTheWrongPlaceIsNeverEchoed() {
    for (String typed : List.of(SECRET, "env:" + SECRET, JSON)) {
      assertThatThrownBy(() -> KeyFiles.read(typed, Map.of(), InputStream.nullInputStream()))
          .hasMessageContaining("secret key itself")
          .hasMessageNotContainingAny(SECRET, JSON);
    }
    assertThatThrownBy(() -> Address.parse(SECRET))
        .hasMessageNotContaining(SECRET.substring(0, 10));
  }

  @Test
  void aNewKeyFileIsPrivateAndIsNeverReplaced() throws IOException {
    Path file = folder.resolve("keys/admin.json");
    KeyFiles.write(KEY, file);

    assertThat(PosixFilePermissions.toString(Files.getPosixFilePermissions(file)))
        .isEqualTo("rw-------");
    assertThatThrownBy(() -> KeyFiles.write(Keypair.generate(), file))
        .hasMessageContaining("already exists");
    assertThat(KeyFiles.read(file).address()).isEqualTo(KEY.address());
  }

  private static Keypair fromVariable(String value) {
    return KeyFiles.read("env:KEY", Map.of("KEY", value), InputStream.nullInputStream());
  }
}
