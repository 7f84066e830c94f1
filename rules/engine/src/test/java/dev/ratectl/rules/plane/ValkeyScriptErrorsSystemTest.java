package dev.ratectl.rules.plane;

import dev.ratectl.rules.InstalledRedis;
import dev.ratectl.servers.LocalServer;

class ValkeyScriptErrorsSystemTest extends ScriptErrorsTest {
  @Override
  LocalServer startServer() {
    return InstalledRedis.named("valkey-server");
  }
}
