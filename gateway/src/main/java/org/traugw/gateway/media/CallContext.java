package org.traugw.gateway.media;

import org.traugw.gateway.media.transcode.Workers;
import org.traugw.gateway.net.Loop;

/** What a call is given to work with. */
public record CallContext(Loop loop, RtpOptions options, Workers workers) {}
