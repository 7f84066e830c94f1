package dev.ratectl.rules.suggest;

import dev.ratectl.rules.model.Caller;
import dev.ratectl.rules.model.Target;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.List;

/**
 * One caller under one rule.
 *
 * @param rule the position of the rule among the {@link CountingRule}s
 */
record CounterId(int rule, Caller caller) implements Comparable<CounterId> {
  private static final List<Target> TARGETS = List.of(Target.values());

  static CounterId read(DataInput in) throws IOException {
    return new CounterId(
        in.readUnsignedShort(), new Caller(TARGETS.get(in.readByte()), RecordSpool.readText(in)));
  }

  void write(DataOutput out) throws IOException {
    out.writeShort(rule);
    out.writeByte(TARGETS.indexOf(caller.kind()));
    RecordSpool.writeText(caller.id(), out);
  }

  /** Returns its approximate size in memory, with its entry in a hash table. */
  long bytes() {
    return 140 + 2L * caller.id().length();
  }

  /** Comparable keys keep a hash table fast even if user ids are crafted to collide. */
  @Override
  public int compareTo(CounterId other) {
    return rule != other.rule ? Integer.compare(rule, other.rule) : caller.compareTo(other.caller);
  }
}
