package org.traugw.gateway.runtime;

import java.util.List;

/**
 * What applying a configuration does, or would do.
 *
 * @param descriptions one sentence for each tunnel, fixed call or setting that differs
 */
public record Changes(List<String> descriptions, int callsEnded) {}
