package dev.ratectl.rules.suggest;

import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;

/**
 * One rule counting one request. It holds no path and no header's value.
 *
 * @param endsRequest whether this is the last of the hits that the request caused
 */
record Hit(long millis, CounterId counter, boolean endsRequest) {
  static Spool<Hit> newSpool() {
    return new Spool<>(Hit::write, Hit::read);
  }

  private static Hit read(DataInput in) throws IOException {
    return new Hit(in.readLong(), CounterId.read(in), in.readBoolean());
  }

  private void write(DataOutput out) throws IOException {
    out.writeLong(millis);
    counter.write(out);
    out.writeBoolean(endsRequest);
  }
}
