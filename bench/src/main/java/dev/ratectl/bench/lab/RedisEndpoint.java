package dev.ratectl.bench.lab;

import java.util.List;

/**
 * Where the contenders of a row find Redis.
 *
 * @param uri what a client connects to
 * @param nodeUris the direct address of each Redis process
 */
public record RedisEndpoint(String uri, List<String> nodeUris, boolean isCluster) {}
