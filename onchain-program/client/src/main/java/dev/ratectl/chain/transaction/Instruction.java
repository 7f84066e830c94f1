package dev.ratectl.chain.transaction;

import dev.ratectl.chain.keys.Address;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** One call of a program. */
@SuppressWarnings("ArrayRecordComponent") // Copied on the way in and out, and compared by content.
public record Instruction(Address program, List<AccountMeta> accounts, byte[] data) {
  public Instruction {
    accounts = List.copyOf(accounts);
    data = data.clone();
  }

  @Override
  public byte[] data() {
    return data.clone();
  }

  /** The address of the account at this position. */
  public Address account(int index) {
    return accounts.get(index).address();
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof Instruction that
        && program.equals(that.program)
        && accounts.equals(that.accounts)
        && Arrays.equals(data, that.data);
  }

  @Override
  public int hashCode() {
    return Objects.hash(program, accounts, Arrays.hashCode(data));
  }
}
