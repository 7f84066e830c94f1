/**
 * A JSON-RPC client for one or more nodes of one cluster, which preserves the nodes' errors. It
 * uses only HttpURLConnection and Jackson's streaming parser, because loading a larger client would
 * take longer than a whole emergency pause.
 */
@NullMarked
package dev.ratectl.chain.rpc;

import org.jspecify.annotations.NullMarked;
