/**
 * {@code traugw bsc-link}: the small process beside osmo-bsc that holds its Unix sockets, and outlives any gateway.
 * All of it runs on one loop.
 */
@NullMarked
package org.traugw.gateway.control.bsclink;

import org.jspecify.annotations.NullMarked;
