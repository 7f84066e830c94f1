package dev.ratectl.shell.commands.chain.client;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.ratectl.chain.keys.Address;
import dev.ratectl.chain.keys.Keypair;
import dev.ratectl.shell.framework.spec.CommandException;
import java.util.Set;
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

  private static Set<Address> parse(String sample) {
    String text =
        sample
            .replace("¶", "\n")
            .replace("@A", A.toString())
            .replace("@B", B.toString())
            .replace("@C", C.toString());
    return new WalletFile("list", note -> {}).parse(text);
  }
}
