package dev.ratectl.rules.replay;

import dev.ratectl.rules.model.ClientAddress;

/** The fields that are kept from a usable line. The user is empty for an anonymous caller. */
record LogLine(long millis, ClientAddress address, String user, String method, String target) {}
