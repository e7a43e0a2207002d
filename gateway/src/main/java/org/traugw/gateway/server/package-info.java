/** The whole service, put together from its parts. */
@NullMarked
package org.traugw.gateway.server;

import org.jspecify.annotations.NullMarked;
