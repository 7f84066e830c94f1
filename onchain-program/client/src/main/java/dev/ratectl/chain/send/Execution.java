package dev.ratectl.chain.send;

import dev.ratectl.chain.keys.Address;
import java.util.ArrayList;
import java.util.Base64;
import java.util.List;

/**
 * The result of executing or simulating a transaction.
 *
 * @param fee in lamports, including the priority fee
 * @param computeUnits for the whole transaction
 * @param logs untrusted text, exactly as the node returned it
 */
public record Execution(long fee, long computeUnits, List<String> logs) {
  public Execution {
    logs = List.copyOf(logs);
  }

  /** Returns the compute units that one program used, excluding the memo and the compute budget. */
  public long unitsOf(Address program) {
    long units = 0;
    for (String rest : logsAfterPrefix("Program " + program + " consumed ")) {
      units += Long.parseLong(rest.split(" ", 2)[0]);
    }
    return units;
  }

  /**
   * Returns one program's return data for each call. It is read from the logs, because a
   * transaction's own return data holds only the last value.
   */
  public List<byte[]> returnsOf(Address program) {
    var returns = new ArrayList<byte[]>();
    for (String rest : logsAfterPrefix("Program return: " + program + " ")) {
      returns.add(Base64.getDecoder().decode(rest));
    }
    return returns;
  }

  private List<String> logsAfterPrefix(String prefix) {
    var rests = new ArrayList<String>();
    for (String line : logs) {
      if (line.startsWith(prefix)) {
        rests.add(line.substring(prefix.length()));
      }
    }
    return rests;
  }
}
