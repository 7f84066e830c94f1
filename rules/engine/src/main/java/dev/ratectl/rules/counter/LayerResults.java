package dev.ratectl.rules.counter;

import dev.ratectl.rules.RulesException;
import dev.ratectl.rules.limit.LayeredVerdict;
import dev.ratectl.rules.model.Charge;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What Redis said about a request's layers. Where Redis is sharded, it may have answered for only
 * some, and those after a denial are not asked.
 *
 * @param counted the layers that got a verdict; null if none did
 * @param undoable true if a refund could undo the denial, which must then not be cached
 * @param failed the layers that got no verdict
 * @param failure why, and null if there are none; one that may have spent quota comes first
 */
public record LayerResults(
    @Nullable LayeredVerdict counted,
    boolean undoable,
    List<Charge> failed,
    @Nullable RulesException failure) {}
