package gosh.client;

/** What a query gave, with the uid and the number of the embedding's version that answered. */
public record Answer<T>(T value, String uid, long version) {}
