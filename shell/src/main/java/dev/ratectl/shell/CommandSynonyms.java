package dev.ratectl.shell;

import java.util.List;
import java.util.Map;

/**
 * The words that people try in place of a command. None of them runs anything: each is an error
 * that names the command. This class loads only after such an error.
 */
final class CommandSynonyms {
  private CommandSynonyms() {}

  /**
   * Each command with its synonyms, the likeliest command first. A single word also counts after
   * the command's group, as in {@code rules apply}. A phrase counts only as it stands.
   */
  static List<Map.Entry<String, List<String>>> all() {
    return List.of(
        of("pause", "stop", "halt", "freeze", "suspend", "kill", "lock", "lockdown", "panic"),
        of("resume", "unpause", "unfreeze", "unsuspend", "unlock", "continue"),
        of("caller block", "ban", "deny", "blacklist", "denylist", "blocklist"),
        of("client block", "ban", "deny", "blacklist", "denylist", "blocklist", "chain block"),
        of("caller unblock", "unban", "unlock", "lift", "pardon"),
        of("client unblock", "unban", "unlock", "lift", "pardon", "chain unblock"),
        of("caller block --ip", "client block --ip"),
        of("caller block --user", "client block --user"),
        of("caller unblock --ip", "client unblock --ip"),
        of("caller unblock --user", "client unblock --user"),
        of("caller blocked", "bans", "banned", "blocks", "caller list"),
        of("client list --blocked", "bans", "banned", "blocks", "blocked"),
        of("audit", "log", "logs", "events", "timeline"),
        of("watch", "log", "logs", "tail", "follow", "monitor"),
        of("top", "stats", "traffic", "who", "callers", "caller list"),
        of("status", "state", "info", "rules status"),
        of("doctor", "health", "diagnose", "ping"),
        of("guard", "alert", "alarm", "breaker"),
        of("profile show", "config", "settings", "env", "whoami", "current", "get"),
        of("profile set", "config", "settings", "edit", "update", "change", "unset"),
        of("profile add", "configure", "setup", "login", "connect", "create", "new"),
        of("profile use", "switch", "select", "context"),
        of("profile list", "ls"),
        of("profile remove", "delete", "rm"),
        of("rules sync", "apply", "push", "publish", "load", "rules deploy"),
        of("rules diff", "plan", "preview"),
        of("rules validate", "lint", "rules check"),
        of("rules list", "ls", "get", "rules show"),
        of("rules export", "pull", "dump"),
        of("rules history", "rules log", "rules logs", "revisions"),
        of("rules rollback", "undo", "revert"),
        of("rules add", "create", "new"),
        of("rules set", "edit", "update", "change"),
        of("rules remove", "delete", "rm"),
        of("chain show", "config", "get", "chain status"),
        of("chain set", "edit", "update", "change"),
        of("chain sync", "apply", "push"),
        of("chain diff", "plan", "preview"),
        of("chain export", "pull", "dump"),
        of("chain history", "chain log", "chain logs"),
        of("chain admin propose", "transfer"),
        of("chain guardian set", "chain guardian add"),
        of("chain guardian clear", "unset", "chain guardian remove", "chain guardian delete"),
        of("client list", "ls"),
        of("program deploy", "upgrade"),
        of("wallet new", "keygen", "wallet create"),
        of("serve", "start", "gateway", "dashboard"),
        of("sandbox up", "start"),
        of("sandbox down", "sandbox stop"));
  }

  private static Map.Entry<String, List<String>> of(String command, String... synonyms) {
    return Map.entry(command, List.of(synonyms));
  }
}
