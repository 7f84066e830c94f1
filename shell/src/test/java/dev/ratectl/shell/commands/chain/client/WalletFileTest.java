package dev.ratectl.shell.commands.chain.client;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.ratectl.chain.keys.Address;
import dev.ratectl.chain.keys.Keypair;
import dev.ratectl.shell.framework.spec.CommandException;
import java.io.ByteArrayInputStream;
import java.io.InputStream;
import java.io.SequenceInputStream;
import java.util.Enumeration;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** In each sample, @A and @B are the expected wallets, @C is another address, and ¶ ends a line. */
class WalletFileTest {
  private static final Address A = Keypair.generate().address();
  private static final Address B = Keypair.generate().address();
  private static final Address C = Keypair.generate().address();

  @ParameterizedTest
  @ValueSource(
      strings = {
        "@A¶@B",
        "¶  @A  ¶¶@B\u00a0¶@A¶",
        "wallet¶@A¶@B¶wallet¶@B",
        "Wallet Address¶\"@A\"¶'@B'",
        "# from the March incident, see @C¶@A # loud¶@B",
        "@A,¶@B,",
        "Wallets¶wallet,why¶@A,x¶@B,y",
        "@A,spam¶@B¶,,¶",
        "#,wallet,why¶1,@A,\"loud, and¶rude\"¶2,@B,\"said \"\"hi\"\"\"",
        "sep=;¶Offenders, March;;¶Grund;Adresse;Zahl¶laut, sehr;@A;1,5¶;@B;2",
        "reporter\tWallet¶@C\t@A¶@C\t@B",
        "\"id\",\"address\"¶\"7\",\"@A\"¶\"8\",\"@B\"",
        "pubkey | note¶@A | x¶@B | y",
        "Details,¶why,wallet¶x,@A¶y,@B",
        "Offenders¶wallet¶@A¶@B",
        "reporter,wallet¶string,string¶@C,@A¶@C,@B",
        "wallet,volume¶,SOL¶@A,1¶wallet,volume¶,SOL¶@B,2",
        "wallet¶(base58)¶@A¶@B",
        "| why | wallet |¶|---|:---|¶| x | @A |¶| y | @B |",
        "```¶@A¶@B¶```",
        "~~~ text¶@A¶~~~¶~~~¶@B¶~~~",
        "Sure!¶```csv¶why,wallet¶x,@A¶y,@B¶```¶Both were loud, so block them.",
        "\ufeff# Windows\r¶@A\r@B\r¶",
      })
  void readsTheSameWalletsAsACleanList(String sample) {
    assertThat(parse(sample)).containsExactly(A, B);
  }

  @ParameterizedTest
  @CsvSource(
      delimiterString = " => ",
      value = {
        "@A¶nope¶@B => list:2: \"nope\" is not a Solana address",
        "not-an-address¶@A => list:1:",
        "@Ax0¶@B => list:1:",
        "wallet,why¶nope,loud¶@B,loud => list:2:",
        "wallet¶not an address¶@B => list:2:",
        "@A,@B¶@B,@A => list:1: more than one column",
        "@A¶@B,@C => list:2:",
        "@A @B => list:1:",
        "why,wallet¶loud,@A¶quiet, => list:3: the row has no wallet in column 2",
        "@A,\"loud¶@B,rude\" => list:1: a quote",
        "\"a¶b\",@A,\"c¶@B,d\" => list:2: a quote",
        "why;wallet¶\"loud;¶rude\";@A¶x;nope => list:4: \"nope\"",
        "@A,\"loud¶nope,x => list:2: \"nope\"",
        "```¶nope¶@A¶``` => list:2:",
        "```¶@A¶```¶Also block @B => list:4:",
        "@A¶```¶nope => list:3:",
        "wallet,why¶,SOL¶,loud¶@A,x => list:3: the row has no wallet",
        "wallet,why => contains no wallet",
        "wallet¶¶ => contains no wallet",
      })
  void ambiguousInputIsRejectedWithItsLineNumber(String sample, String message) {
    assertThatThrownBy(() -> parse(sample))
        .isInstanceOf(CommandException.class)
        .hasMessageContaining(message);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "why,wallet¶\"loud, rude\",@A¶x,@B",
        "\"loud; rude\",@A¶x,@B",
        "why,wallet¶\"said \"\"hi\"\", twice\",@A¶\"\"\"\",@B",
        "why;wallet¶\"loud;¶rude\";@A¶x;@B",
        "id, why, wallet¶1, \"loud, rude\" , @A¶2, x, @B",
      })
  void aQuotedCellMayContainSeparatorsQuotesAndLineBreaks(String sample) {
    assertThat(parse(sample)).containsExactly(A, B);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "@A,\"loud¶@B,rude",
        "\"@A¶@B",
        "@A,\"bot\" farm¶@B,x",
        "\"@A\" # loud¶@B",
        "# seen in March,\"bots¶@A,x¶@B,y",
      })
  void aQuoteThatDoesNotEncloseAWholeCellIsOrdinaryText(String sample) {
    assertThat(parse(sample)).containsExactly(A, B);
  }

  @Test
  void theLargestListIsReadWholeAndRepeatsDoNotCount() {
    var random = new Random(1);
    List<Address> wallets =
        Stream.generate(() -> randomAddress(random)).limit(WalletFile.MAX_WALLETS).toList();
    String rows =
        wallets.stream().map(w -> "\"a,\r\nb\"," + w + "\r\n").collect(Collectors.joining());

    assertThat(List.copyOf(parse(rows + "again," + wallets.get(0)))).isEqualTo(wallets);
  }

  @Test
  void anEndlessStreamIsRefusedAtItsFirstFault() {
    var random = new Random(2);

    assertRefused(() -> randomAddress(random) + "\n", "list:20001: the list has more than 20,000");
    assertRefused(() -> "a\n", "list:1: \"a\" is not a Solana address");
    assertRefused(() -> "some words\n", "list:1001:");
    assertRefused(() -> A + ",", "list:1: the row is longer than 64 KB");
    assertRefused(() -> "#" + "x".repeat(60_000) + "\n", "larger than the limit of 16 MB");
    assertRefused(() -> "PK\3\4\0\0", "not a text file");
  }

  @SuppressWarnings("JdkObsolete") // SequenceInputStream takes only an Enumeration.
  private static void assertRefused(Supplier<String> pieces, String message) {
    var endless =
        new Enumeration<InputStream>() {
          @Override
          public boolean hasMoreElements() {
            return true;
          }

          @Override
          public InputStream nextElement() {
            return new ByteArrayInputStream(pieces.get().getBytes(UTF_8));
          }
        };
    assertThatThrownBy(() -> WalletFile.read("list", new SequenceInputStream(endless), note -> {}))
        .isInstanceOf(CommandException.class)
        .hasMessageContaining(message);
  }

  private static Address randomAddress(Random random) {
    byte[] bytes = new byte[Address.SIZE];
    random.nextBytes(bytes);
    return Address.of(bytes);
  }

  private static Set<Address> parse(String sample) {
    String text =
        sample
            .replace("¶", "\n")
            .replace("@A", A.toString())
            .replace("@B", B.toString())
            .replace("@C", C.toString());
    return WalletFile.read("list", new ByteArrayInputStream(text.getBytes(UTF_8)), note -> {});
  }
}
