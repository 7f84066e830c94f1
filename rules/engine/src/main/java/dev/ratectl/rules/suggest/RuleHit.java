package dev.ratectl.rules.suggest;

import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;

/**
 * One rule counting one request. It holds no path and no header's value.
 *
 * @param endsRequest whether this is the last of the hits that the request caused
 */
record RuleHit(long millis, CounterId counter, boolean endsRequest) {
  static RecordSpool<RuleHit> newSpool() {
    return new RecordSpool<>(RuleHit::write, RuleHit::read);
  }

  private static RuleHit read(DataInput in) throws IOException {
    return new RuleHit(in.readLong(), CounterId.read(in), in.readBoolean());
  }

  private void write(DataOutput out) throws IOException {
    out.writeLong(millis);
    counter.write(out);
    out.writeBoolean(endsRequest);
  }
}
