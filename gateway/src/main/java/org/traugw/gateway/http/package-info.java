/** The HTTP server. */
@NullMarked
package org.traugw.gateway.http;

import org.jspecify.annotations.NullMarked;
