/**
 * Follows calls from one radio channel to another, by what RSL tells. Nothing here has a clock or a socket, and
 * all but the queue of events is guarded by the gateway's lock.
 */
@NullMarked
package org.traugw.gateway.runtime.handover;

import org.jspecify.annotations.NullMarked;
