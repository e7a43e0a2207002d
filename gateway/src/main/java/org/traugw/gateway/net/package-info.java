/**
 * Event loops and their sockets, behind {@link org.traugw.gateway.net.Loop}, which tests replace with a simulated network
 * and clock. It knows no packet format. A socket is opened, read and closed on its own loop, and may be sent on from any thread.
 */
@NullMarked
package org.traugw.gateway.net;

import org.jspecify.annotations.NullMarked;
