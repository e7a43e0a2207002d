package org.traugw.gateway.call;

import org.traugw.gateway.cache.Unfetched;
import org.traugw.gateway.net.Loop;
import org.traugw.gateway.transcode.Workers;

/** What a call is given to work with. */
@Unfetched
public record Surroundings(Loop loop, RtpOptions options, Workers workers) {}
