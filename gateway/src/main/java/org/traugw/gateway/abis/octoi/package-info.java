/** OCTOI, osmo-e1d's protocol for one E1 line over UDP, as server and as client. */
@NullMarked
package org.traugw.gateway.abis.octoi;

import org.jspecify.annotations.NullMarked;
