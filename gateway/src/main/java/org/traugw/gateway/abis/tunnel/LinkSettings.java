package org.traugw.gateway.abis.tunnel;

import java.util.List;
import org.traugw.gateway.net.Subnet;

/**
 * What may change about a link's socket while it runs.
 *
 * @param allowed who may log in, at an OCTOI server
 */
public record LinkSettings(int dscp, boolean anySourcePort, List<Subnet> allowed) {}
