/**
 * How others steer and watch the gateway, and the process that puts it all together: MGCP, HTTP with the API and the status
 * page, and {@code bsc-link}.
 *
 * <p>Each has a thread of its own, which carries no media.
 */
@NullMarked
package org.traugw.gateway.control;

import org.jspecify.annotations.NullMarked;
