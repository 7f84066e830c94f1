package dev.ratectl.rules.counter;

import java.util.List;

/**
 * Whether Redis runs the decision script. All is well if both lists are empty.
 *
 * @param now the errors that a probe has just met
 * @param recent the errors that the namespace's enforcers met in the last hour
 */
public record ScriptHealth(List<ScriptError> now, List<RecentScriptErrors.Seen> recent) {}
