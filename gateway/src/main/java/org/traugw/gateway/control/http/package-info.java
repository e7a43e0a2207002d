/** The HTTP server. */
@NullMarked
package org.traugw.gateway.control.http;

import org.jspecify.annotations.NullMarked;
