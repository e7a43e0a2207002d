/** The HTTP API under {@code /api/v1}, which {@code openapi.yaml} describes. */
@NullMarked
package org.traugw.gateway.control.api;

import org.jspecify.annotations.NullMarked;
