package dev.ratectl.rules.suggest;

import dev.ratectl.rules.model.Caller;
import dev.ratectl.rules.model.Target;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.List;

/**
 * One rule counting one request. It holds no path and no header's value.
 *
 * @param rule the position of the rule among the {@link CountingRule}s
 * @param endsRequest whether this is the last of the hits that the request caused
 */
record Hit(long millis, int rule, Caller caller, boolean endsRequest) {
  private static final List<Target> TARGETS = List.of(Target.values());

  static Spool<Hit> newSpool() {
    return new Spool<>(
        new Spool.Codec<>() {
          @Override
          public void write(Hit hit, DataOutput out) throws IOException {
            out.writeLong(hit.millis);
            out.writeShort(hit.rule);
            out.writeByte(TARGETS.indexOf(hit.caller.kind()));
            Spool.writeText(hit.caller.id(), out);
            out.writeBoolean(hit.endsRequest);
          }

          @Override
          public Hit read(DataInput in) throws IOException {
            return new Hit(
                in.readLong(),
                in.readUnsignedShort(),
                new Caller(TARGETS.get(in.readByte()), Spool.readText(in)),
                in.readBoolean());
          }
        });
  }
}
