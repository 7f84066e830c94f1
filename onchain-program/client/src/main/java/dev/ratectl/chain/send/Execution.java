package dev.ratectl.chain.send;

import dev.ratectl.chain.keys.Address;
import java.util.ArrayList;
import java.util.Base64;
import java.util.List;

/**
 * What a transaction did, or would do.
 *
 * @param fee in lamports, priority fee included
 * @param computeUnits of the whole transaction
 * @param logs strangers' text, as the node gave it
 */
public record Execution(long fee, long computeUnits, List<String> logs) {
  public Execution {
    logs = List.copyOf(logs);
  }

  /** The units that one program used, without those of the memo and the compute budget. */
  public long unitsOf(Address program) {
    long units = 0;
    for (String rest : after("Program " + program + " consumed ")) {
      units += Long.parseLong(rest.split(" ", 2)[0]);
    }
    return units;
  }

  /** What one program returned, call by call. Only the logs keep more than the last. */
  public List<byte[]> returnsOf(Address program) {
    var returns = new ArrayList<byte[]>();
    for (String rest : after("Program return: " + program + " ")) {
      returns.add(Base64.getDecoder().decode(rest));
    }
    return returns;
  }

  private List<String> after(String prefix) {
    var rests = new ArrayList<String>();
    for (String line : logs) {
      if (line.startsWith(prefix)) {
        rests.add(line.substring(prefix.length()));
      }
    }
    return rests;
  }
}
