package gosh.server;

import gosh.server.access.Authenticator;
import gosh.server.limit.Limits;
import java.nio.file.Path;

/**
 * What a server is set to, apart from where it listens.
 *
 * @param version the release, as clients are told
 * @param threads the most threads that one job or query uses
 * @param cacheBytes the stored data that stays mapped while nobody uses it
 * @param answerCacheBytes the heap for the answers to repeated queries
 */
public record ServerSettings(
    String version,
    Path dataFolder,
    int threads,
    long cacheBytes,
    long answerCacheBytes,
    Limits limits,
    Authenticator authenticator) {}
