/** MGCP (RFC 3435) as osmo-bsc speaks it for E1 endpoints. */
@NullMarked
package org.traugw.gateway.control.mgcp;

import org.jspecify.annotations.NullMarked;
