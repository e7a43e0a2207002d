/** Event loops and UDP sockets, behind an interface that tests replace with a simulated network and clock. */
@NullMarked
package org.traugw.gateway.net;

import org.jspecify.annotations.NullMarked;
