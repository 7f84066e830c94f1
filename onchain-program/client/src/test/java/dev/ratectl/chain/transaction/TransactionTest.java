package dev.ratectl.chain.transaction;

import static org.assertj.core.api.Assertions.assertThat;

import dev.ratectl.chain.keys.Keypair;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;

class TransactionTest {
  private final Keypair payer = Keypair.generate();
  private final Keypair other = Keypair.generate();
  private final Message message =
      Message.compile(
          payer.address(),
          Blockhash.NONE,
          List.of(
              NativeInstructions.memo("x".repeat(200)),
              NativeInstructions.transfer(other.address(), payer.address(), 1)));

  @Test
  void signaturesStandInTheOrderOfTheMessageWhoeverSignsFirst() {
    Transaction partial = Transaction.unsigned(message).signedBy(List.of(other, payer.address()));
    Transaction whole = Transaction.decode(partial.bytes()).signedBy(List.of(payer));

    assertThat(partial.absentSigners()).containsExactly(payer.address());
    assertThat(whole.signatures())
        .containsExactly(payer.sign(message.bytes()), other.sign(message.bytes()));
    assertThat(whole.badSigners()).isEmpty();
  }

  @Test
  void anAccountUsedInTwoWaysGetsBothRights() {
    var read =
        new Instruction(
            NativeInstructions.MEMO, List.of(AccountMeta.signer(other.address())), new byte[0]);
    var write =
        new Instruction(
            NativeInstructions.MEMO, List.of(AccountMeta.writable(other.address())), new byte[0]);

    assertThat(Message.compile(payer.address(), Blockhash.NONE, List.of(read, write)).accounts())
        .containsExactly(
            AccountMeta.writableSigner(payer.address()),
            AccountMeta.writableSigner(other.address()),
            AccountMeta.readOnly(NativeInstructions.MEMO));
  }

  @Test
  void anyDamageIsRefusedOrBreaksASignature() {
    byte[] valid = Transaction.unsigned(message).signedBy(List.of(payer, other)).bytes();
    var random = new Random(7);
    for (int round = 0; round < 200; round++) {
      byte[] bytes =
          Arrays.copyOf(
              valid, round % 4 == 0 ? random.nextInt(valid.length + 9) + 1 : valid.length);
      bytes[random.nextInt(bytes.length)] ^= (byte) (1 << random.nextInt(8));
      boolean noticed;
      try {
        noticed = !Transaction.decode(bytes).badSigners().isEmpty();
      } catch (IllegalArgumentException e) {
        noticed = true;
      }
      assertThat(noticed).as("round %d", round).isTrue();
    }
  }
}
