package org.traugw.gateway.call;

import org.traugw.gateway.net.Loop;
import org.traugw.gateway.transcode.Workers;

/** What a call is given to work with. */
public record Surroundings(Loop loop, RtpOptions options, Workers workers) {}
